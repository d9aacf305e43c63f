# SU2_CFD.
# Reads: the columns of its screen output, such as "rms[P]".
# Its step counter is Inner_Iter, or Time_Iter in an unsteady run, or Outer_Iter with several zones.
# Example: --stop-if 'max("rms[P]", 10) < -6', with a window since a residual can dip in the first iterations.
# Stops by TERM, at which it writes its restart file. It then reports convergence, whether or not that is true.
# Tried on SU2 8.5.0.

--pty

--fail-on SU2 has diverged
--fail-on -{5} Error Exit -{5}

--stop-signal TERM
--stop-wait 10m
--keep-output
