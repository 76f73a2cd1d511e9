#include "orchestrator/command_line.hpp"

int main(int argc, char** argv) { return ghostwave::run_command_line(argc, argv); }
