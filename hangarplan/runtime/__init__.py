"""What any part may need from the machine: the compiler, cores, memory, writable folders and processes."""
