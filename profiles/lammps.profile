# LAMMPS.
# Reads: its thermo columns, such as Temp and Step.
# Example: --stop-if 'mean(Temp, 10) < 1.65'
# Stops by the file EXIT, which a fix halt must look for. The input then goes on, so put a write_restart after the run.
# To stop cleanly: the input needs "variable stop equal is_file(EXIT)" and "fix stop all halt 100 v_stop > 0 error soft" before its run
# Tried on LAMMPS 29 Sep 2021 - Update 2.

--pty

--fail-on (?:^|>:|\d: )ERROR(?: on proc \d+)?:

--stop-file EXIT
--stop-wait 2m
--keep-output
