// Package repotest has only tests, of the repository as a whole: its exported API,
// its layers of imports, and the programs and links in its docs.
package repotest
