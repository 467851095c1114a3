package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"
)

var errNoWorkbook = errors.New("this is not text, nor an .xlsx workbook: unpack an archive, and save a spreadsheet as .xlsx or CSV")

// archive has the parts of a workbook, which are the files of a zip archive, by [partKey].
type archive map[string]*zip.File

// partKey evens out the ways in which writers spell the name of one part.
func partKey(name string) string {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	name = strings.ReplaceAll(name, `\`, "/")
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

func (a archive) has(name string) bool { return name != "" && a[partKey(name)] != nil }

// openArchive returns the parts of a file, once each has been found to match its checksum.
func openArchive(file []byte) (archive, error) {
	directory, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, fmt.Errorf("this is not text, nor a whole workbook: %w", err)
	}
	if err := checkSizes(directory.File, uint64(len(file))); err != nil {
		return nil, err
	}
	parts := make(archive)
	for _, part := range directory.File {
		if strings.HasSuffix(part.Name, "/") {
			continue // A folder has no content.
		}
		if parts.has(part.Name) {
			return nil, damaged("it has two parts named %.60q", part.Name)
		}
		if err := verifyChecksum(part); err != nil {
			return nil, damaged("%.60q: %w", part.Name, err)
		}
		parts[partKey(part.Name)] = part
	}
	return parts, nil
}

// checkSizes bounds the work of unpacking every part. It trusts the sizes in the directory, as
// package zip unpacks no more than they say.
func checkSizes(parts []*zip.File, fileBytes uint64) error {
	if len(parts) > maxParts {
		return exceeds("%d parts", maxParts)
	}
	unpackedLeft, packedLeft := uint64(maxUnpackedBytes), fileBytes
	for _, part := range parts {
		switch {
		case part.CompressedSize64 > packedLeft:
			return damaged("its parts are larger than the file")
		case part.UncompressedSize64 > maxSheetBytes && path.Ext(partKey(part.Name)) == ".xml":
			return tooLarge(part.Name, maxSheetBytes)
		case part.UncompressedSize64 > unpackedLeft:
			return tooLarge(part.Name, maxUnpackedBytes)
		}
		packedLeft -= part.CompressedSize64
		unpackedLeft -= part.UncompressedSize64
	}
	return nil
}

// verifyChecksum reads a part to its end, which is where package zip compares the checksum.
func verifyChecksum(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, content)
	return errors.Join(err, content.Close())
}

// relationship is how one part refers to another.
type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// hasType compares only the last word of the type, as strict and transitional workbooks begin it
// with different addresses.
func (r relationship) hasType(word string) bool { return strings.EqualFold(path.Base(r.Type), word) }

type relationships []relationship

// partOfType returns the name of the first part of a type, or "".
func (all relationships) partOfType(word string) string {
	for _, r := range all {
		if r.hasType(word) {
			return r.Target
		}
	}
	return ""
}

// relationshipsOf returns those of a part, or for "" those of the whole archive. Each target is a
// full name.
func (a archive) relationshipsOf(name string) (relationships, error) {
	type relationshipsXML struct {
		All relationships `xml:"Relationship"`
	}
	folder, file := path.Split(name)
	list, err := decodePart[relationshipsXML](a, folder+"_rels/"+file+".rels", "Relationships")
	if err != nil {
		return nil, err
	}
	for i, r := range list.All {
		if !path.IsAbs(r.Target) {
			list.All[i].Target = path.Join(folder, r.Target)
		}
	}
	return list.All, nil
}

// mainPart returns the name of the part that lists the sheets.
func (a archive) mainPart() (string, error) {
	name := "xl/workbook.xml"
	if a.has("_rels/.rels") {
		related, err := a.relationshipsOf("")
		if err != nil {
			return "", err
		}
		name = related.partOfType("officeDocument")
	} else if !a.has(name) {
		return "", errNoWorkbook
	}
	// Word's documents and binary workbooks (.xlsb) are archives of the same kind.
	if isWorkbook, _ := path.Match("workbook*.xml", path.Base(partKey(name))); !isWorkbook { // The pattern is valid.
		return "", errNoWorkbook
	}
	return name, nil
}
