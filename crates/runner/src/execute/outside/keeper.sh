# Ends a program and the processes that it started, when the run is over or floorlab dies.
#
# The argument is floorlab's process number. The first line of input is the program's, which is also
# that of its group. A second line says that the run is over; if the input closes, floorlab is dying.
# Standard output is the pipe that the program prints to.
trap '' HUP INT TERM
read -r program
if ! read -r _; then
  # As floorlab's last step, the kernel sends SIGHUP to the program's group if a member is stopped.
  # The program would then die before its children are listed, so nothing is stopped until later.
  while grep -qs "^PPid:.$1\$" "/proc/$$/status"; do sleep 0.01; done
fi

# A daemon has left both the group and its parent, but usually still prints to the pipe.
set -- $program
for process in /proc/[0-9]*; do
  if [ "$process/fd/1" -ef /proc/self/fd/1 ] && ! [ "$process" -ef /proc/self ]; then
    set -- "$@" "${process#/proc/}"
  fi
done

# Each generation is stopped before its children are listed, so that it can start no more.
family=
while [ $# -gt 0 ]; do
  kill -s STOP "$@"
  family="$family $*"
  set -- $(IFS='|' && grep -lsE "^PPid:.($*)\$" /proc/[0-9]*/status | cut -d/ -f3)
done
kill -s KILL -- $family ${program:+-$program}
