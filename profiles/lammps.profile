# LAMMPS.
# Reads: its thermo columns, such as Temp and Step.
# Its step counter is Step.
# Example: --stop-if 'mean(Temp, 10) < 1.65'
# Stops by the file EXIT, which a fix halt must look for. The input then goes on, so put a write_restart after the run.
# To stop cleanly: the input needs "variable stop equal is_file(EXIT)" and "fix stop all halt 100 v_stop > 0 error soft" before its run, and a write_restart after it
# Tried on LAMMPS 29 Sep 2021 - Update 2, and 22 Jul 2025 - Update 5.

--pty

--fail-on (?:^|>:|\d: )ERROR(?: on proc \d+)?:

--stop-file EXIT
--stop-wait 2m
--keep-output
