// Package boltstore keeps the journal of a controller in one file, so that the controller's state
// outlives a crash. A journal is a list of records, and a record is any string of bytes. A controller
// stores its whole state as the first record, and one change set as each later record.
//
// A change is on the disk when [Store.Append] or [Store.Replace] returns without an error. A process
// that is killed at any moment leaves a file that opens, with the change wholly there or not at all.
//
// # The file
//
// The file is a database of go.etcd.io/bbolt with three buckets.
//
//   - The bucket "format" has the key "name", with the value "eon-journal", and the key "version",
//     with the decimal text "1". Later versions will keep these two keys. The bucket's sequence
//     number is the ID of the last transaction, which shows if the disk has kept an old page.
//   - The bucket "first" has the record at position 0. That record lies apart because it is large,
//     and bbolt rewrites all the records of a page when it adds one.
//   - The bucket "rest" has all later records. Its sequence number counts the records of both
//     buckets, which shows if the last ones are missing.
//
// The key of a record is its position, in eight bytes. The value is a checksum of four bytes, and
// then the record. The checksum is the CRC-32C of the keys and records from position 0 up to and
// including this one, so a record is valid only in its own place in its own journal. Both numbers
// are big-endian. bbolt's own pages have the byte order of the machine that wrote them.
//
// The file does not shrink, but the space that Replace frees is used again.
//
// # Damage
//
// [Open] and [Store.Read] check every page and every record in use. They refuse a damaged file, and
// do not repair it. Two losses leave no trace in the file: a file that was cut to no bytes counts as
// new, and a file that has gone back to an earlier state, meta pages included, is a valid journal.
//
// No other program may write to the file while a Store has it open. Append and Replace do not check
// the file again, and can turn only some of the effects of such a write into an error.
package boltstore
