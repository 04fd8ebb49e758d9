/* The fastfade command with no .NET. Its code is in the library, whose loader picks the build that suits this CPU. */
#include <signal.h>

int fastfade_command(int count, char** arguments);

int main(int count, char** arguments) {
  /* As in the .NET tool, a closed pipe is then an error that is reported, and unfinished files are deleted. */
  signal(SIGPIPE, SIG_IGN);
  return fastfade_command(count, arguments);
}
