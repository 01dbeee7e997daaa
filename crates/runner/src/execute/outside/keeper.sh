# Ends a program and the processes that it started, as soon as standard input closes.
#
# The first line of input is the program's process number, which is also that of its group.
# Standard output is the pipe that the program prints to.
trap '' HUP INT TERM
read -r program
read -r _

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
