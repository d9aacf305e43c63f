# SU2_CFD.
# Reads: the columns of its screen output, such as "rms[P]".
# Its step counter is Inner_Iter, or Time_Iter in an unsteady run, or Outer_Iter with several zones.
# Example: --stop-if 'max("rms[P]", 10) < -6', with a window since a residual can dip in the first iterations.
# Stops by TERM, at which it writes its restart file. It then reports convergence, whether or not that is true.
# An unsteady run does not end at TERM. It cuts each later step to one inner iteration, and writes files that look good.
# Cannot save after /Unsteady simulation|The simulation will run /: an unsteady run keeps only the files that it has written, so set OUTPUT_WRT_FREQ to as many time steps as you can afford to lose
# The next run in a script begins with a banner.
# Can save again after /SU2 Project Website/
# Tried on SU2 8.5.0.

--pty

--fail-on SU2 has diverged
--fail-on -{5} Error Exit -{5}

--stop-signal TERM
--stop-wait 10m
--keep-output
