// Package traceio reads the files that say where nodes were, whom they met and
// what they asked for, and writes tracks in other formats.
//
// [Read] recognises a file by its content; [Formats] lists what it knows. Any
// file may be gzipped, zipped, in UTF-16 or a Windows code page, with any line
// ends, and a table may use commas, semicolons, tabs or spaces. Files are
// streamed, and only the window of time asked for is kept.
//
// Nothing is lost silently. Every row or fix that is left out is counted by
// reason in [Trace.Dropped], and whatever was assumed is in [Trace.Notes]. What
// was read is then checked as a whole, and any sign of a misreading is in [Trace.Warnings].
package traceio
