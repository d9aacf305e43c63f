# Quantum ESPRESSO's pw.x.
# Reads: accuracy and energy at each SCF iteration, and force, the total force at each ionic step.
# Its step counter is iteration in dynamics, and "number of scf cycles" in a relaxation.
# Example: --stop-if 'force < 1e-3'
# Stops by the file pwscf.EXIT, at which it saves what restart_mode='restart' needs.
# To stop cleanly: if the input sets a prefix, add --stop-file PREFIX.EXIT
# Tried on Quantum ESPRESSO 6.7 and 7.5.

--pty
--track estimated scf accuracy +< *(?<accuracy>\S+)
--track total energy += *(?<energy>\S+) Ry
--track Total force = *(?<force>\S+)

--fail-on Error in routine +\S
--fail-on Fortran runtime error:|forrtl: severe
# Some builds exit 0 when the SCF cycle or the relaxation has given up.
--fail-on convergence NOT achieved after
--fail-on bfgs failed after

--stop-file pwscf.EXIT
# Some builds exit 2 after every stop by this file. A save that fails is known by its error.
--allow failed-while-saving
--stop-wait 10m
--keep-output
