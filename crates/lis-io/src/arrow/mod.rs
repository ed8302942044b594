//! Arrow's types, arrays and IPC files.
