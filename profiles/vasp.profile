# VASP, by its output or its OSZICAR.
# Reads: dE at each electronic step, and E0 at each ionic step.
# Its step counter is step, the ionic step.
# Example: --stop-if 'spread(E0, 5) < 1e-4'
# Stops by the file STOPCAR, at which it ends its ionic step and writes CONTCAR and WAVECAR.
# Untested on VASP itself, which needs a licence. It follows the VASP wiki, and was tried on an OSZICAR.

--pty
--track \b[A-Z]{2,3} ?: +\d+ +\S+E[-+]\d+ +(?<dE>\S+)
--track \bE0= *(?<E0>\S+)
--track (?:^|:) *(?<step>\d+) [FT]=.* E0=

--fail-on I REFUSE TO CONTINUE WITH THIS SICK JOB
--fail-on ZBRENT: fatal error

# VASP takes no notice of an empty STOPCAR.
--stop-file STOPCAR
--stop-text LSTOP = .TRUE.
--stop-wait 1h
--keep-output
