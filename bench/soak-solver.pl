# A solver that saves when it gets USR1 or sees the file STOP. It tells descriptor 3 of each request, and of the saving.
use strict;
use warnings;

open(my $events, '>&=', 3) or die "descriptor 3: $!\n";
my ($asked, $file_is_there) = (0, 0);
sub ask { $asked = 1; syswrite $events, "asked\n" }
sub step {
  select undef, undef, undef, 0.01;
  ask() if -e 'STOP' && !$file_is_there++;
}

$SIG{USR1} = \&ask;
syswrite STDOUT, "GO\n";
for (1 .. 4000) { step(); last if $asked }
# Saving takes a while, so that a second request or a kill can fall into it.
step() for 1 .. 10;
syswrite $events, "saved\n";
