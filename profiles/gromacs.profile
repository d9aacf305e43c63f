# GROMACS's mdrun.
# Reads: the terms in its log, such as Temperature and Step, from every .log file that grows in the working folder.
# Its step counter is Step.
# Example: --stop-if 'mean(Temperature, 10) < 310'
# Stops by TERM, at which it writes a checkpoint for -cpi. It then exits 1.
# Cannot save after /(?:Steepest Descents|Conjugate Gradients|BFGS Minimizer):$|starting normal mode/: only dynamics writes a checkpoint; to keep a minimisation, let emtol or nsteps end it
# Dynamics is also known by each of its energies, since a minimiser's log may be read after the next run has begun.
# Can save again after /starting mdrun|Kinetic En\./
# Restart with -cpi -noappend, or the old log is read again and its samples count.
# Tried on GROMACS 2022.5 and 2026.3.

--file *.log
# The closing timings are no Time of the simulation.
--ignore ^ +Time:(?: +[\d.]+){3}$

--fail-on (?:^|: ?)(?:Fatal error|Assertion failed|Error in user input|Inconsistency in user input|File input/output error):$
# Water that cannot be settled means that dynamics has blown up. A minimiser just takes a shorter step.
--track (?<unsettled>can not be settled)
--track (?<minimiser>Steepest Descents|Conjugate Gradients|BFGS Minimizer)
--fail-if count(unsettled) > 0 and count(minimiser) < 1

--stop-signal TERM
# It exits 1 after every stop by a signal. A checkpoint that it cannot write is known by its error.
--allow failed-while-saving
--stop-wait 10m
--keep-output
