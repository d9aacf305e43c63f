# CP2K.
# Reads: Convergence and energy at each SCF iteration.
# Its step counter is "Step number". In an optimisation, 2023.1 has "Informations at step" in its place.
# Example: --stop-if 'Convergence < 1e-5'
# Stops by the file EXIT, which it looks for about every 20 s. It then writes its restart files.
# Tried on CP2K 2023.1 and 2024.2.

--pty
# A row has its step, method, step size and time, and then these. A line search has no convergence.
--track \d \S.{9,12} \d\.\d\dE[-+]\d\d +[\d.*]+ +(?:(?<Convergence>\S+) +(?=\S+ +\S+\s*$))?(?<energy>-?\d+\.\d{10}|NaN|\*+)(?: +\S+)?\s*$

# An SCF run that has not converged is only a warning in many versions, and the run goes on.
--fail-on \[ABORT\]

--stop-file EXIT
--stop-wait 10m
--keep-output
