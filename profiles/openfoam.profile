# OpenFOAM's solvers.
# Reads: Time, each field's initial residual by the field's name (p, Ux), and residual, the largest of them in a step.
# Its step counter is Time.
# Example: --stop-if 'residual < 1e-3', for a steady solver. In a transient one, a short time step alone makes them small.
# Stops by USR2, at which the solver ends its step and writes its fields.
# To stop cleanly: add -opt-switch stopAtWriteNowSignal=12 to the solver's arguments, or for OpenFOAM.org put "OptimisationSwitches { stopAtWriteNowSignal 12; }" in system/controlDict; on macOS the number is 31
# Cannot save after /optimisationManager type/: adjointOptimisationFoam does not end when asked, so set writeInterval to as many steps as you can afford to lose
# The next solver in a script names itself in its banner.
# Can save again after /Exec {3}: /
# Tried on OpenFOAM v1912 and v2412. For OpenFOAM.org it follows the source of version 12.

# Some solvers indent the line, and OpenFOAM.org adds a unit.
--track (?:^ ?|: ?|  )Time = (?<Time>[-+.\de]+)(?:s|CAD)?\s*$
# The diagonal solver, which takes explicit steps, prints a residual of 0 however far the field is from converged.
# So does any solver while a field is still at rest, so a step with nothing but zeros has no largest residual.
--track (?<!diagonal:  )Solving for (?<name>[^,]+), Initial residual = (?<value>0|(?<residual>[^,]+))(?:,|$)
--step ExecutionTime =
# A field that is solved again within a step starts lower, and would look converged too early.
--per-step max

# The banner also speaks of floating point exceptions, so a crash is known by its stack trace.
--fail-on FOAM FATAL (?:IO )?ERROR
--fail-on Foam::sig(?:Fpe|Segv)::sigHandler
--fail-on Initial residual = -?nan
# Residuals are scaled by the field, so they can collapse when a run blows up. The continuity error is not scaled.
--fail-on continuity errors : sum local = (?<continuityError>[^,]+)
--when continuityError > 1e15

--stop-signal USR2
--stop-wait 10m
--keep-output
