\ The Facility word set and its extension.

after interrupts

require modules/facility/terminal.fs
require modules/facility/structures.fs
require modules/facility/events.fs
require modules/facility/time.fs
