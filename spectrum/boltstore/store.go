package boltstore

import (
	"errors"
	"fmt"
	"os"
	"sync"

	bolt "go.etcd.io/bbolt"

	"github.com/flexgrid-go/eon/internal/filelock"
)

var errNotOpen = errors.New("boltstore: the store is not open")

// A Store is an open journal. Get one from [Open]. It is safe for concurrent use.
type Store struct {
	path string

	mu   sync.Mutex
	file *os.File // nil unless the store is open
	db   *bolt.DB
	end  end
	// failure is why the store has stopped, or nil.
	failure error
	// hasPanicked tells that bbolt has panicked. It may then still hold a mutex of its own, so that
	// closing the database would wait forever.
	hasPanicked bool
}

// Read passes every record to a function, oldest first. If the function returns an error, Read stops
// and returns that error. The bytes of a record are valid only until the function returns.
//
// Read loads and checks the whole journal first, so the function sees no record of a damaged file. The
// function may call the store's methods, but what they change does not show in this Read.
func (s *Store) Read(each func(record []byte) error) error {
	if each == nil {
		return errors.New("boltstore: Read needs a function to call, but got nil")
	}
	var records [][]byte
	err := s.use(func() error {
		loaded, last, err := readJournal(s.file)
		if err != nil {
			return err
		}
		if last != s.end {
			return errChangedByAnother
		}
		records = loaded
		return nil
	})
	if err != nil {
		return err
	}
	for _, record := range records {
		if err := each(record); err != nil {
			return err
		}
	}
	return nil
}

// Append adds a record, wholly or not at all, and returns once the record is on the disk. The record
// may be empty. The store does not keep the slice.
//
// After an error the record has not been added, with one exception. If the disk fails at the last
// step, the outcome is unknown. The error says so, and the store then refuses every call but Close.
func (s *Store) Append(record []byte) error {
	return s.write(func(tx *bolt.Tx) (end, error) {
		return putRecord(tx, s.end, record)
	})
}

// Replace replaces all records with this one, wholly or not at all. In all else it is like
// [Store.Append].
func (s *Store) Replace(record []byte) error {
	return s.write(func(tx *bolt.Tx) (end, error) {
		if err := deleteRecords(tx); err != nil {
			return end{}, err
		}
		return putRecord(tx, end{}, record)
	})
}

// Close closes and unlocks the file. It has nothing to save, as every change is already on the disk.
// After Close every method returns an error.
func (s *Store) Close() error {
	if s == nil {
		return errNotOpen
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		return errNotOpen
	}
	return s.describe(s.release())
}

func (s *Store) release() error {
	file, db := s.file, s.db
	s.file = nil
	s.db = nil
	if db == nil || s.hasPanicked {
		return filelock.Close(file)
	}
	return db.Close() // this closes the file too
}

// write commits a change that returns the new end of the journal.
func (s *Store) write(change func(*bolt.Tx) (end, error)) error {
	return s.use(func() error {
		var next end
		err := s.commit(func(tx *bolt.Tx) (err error) {
			next, err = change(tx)
			return err
		})
		if err == nil {
			s.end = next
		}
		return err
	})
}

// use runs work with the store to itself, unless the store is closed or has stopped.
func (s *Store) use(work func() error) error {
	if s == nil {
		return errNotOpen
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		return errNotOpen
	}
	if s.failure != nil {
		return s.describe(s.failure)
	}
	return s.describe(work())
}

// describe adds the file's path to an error, and leaves nil as it is.
func (s *Store) describe(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("boltstore: %s: %w", s.path, err)
}
