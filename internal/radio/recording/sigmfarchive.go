package recording

import (
	"archive/tar"
	"errors"
	"io"
	"path"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

const maxArchiveEntries = 4096

func isTar(in *input, o Options) bool {
	const magicOffset, magic = 257, "ustar"
	if extension(in.path) == sigmfArchive || o.Format == "" {
		// A tar starts with a name and its padding, which samples soon fail to resemble.
		in.headWhile(magicOffset+len(magic), func(head []byte) bool {
			name, _, _ := strings.Cut(string(head), "\x00")
			return name != "" && len(readings([]byte(name))) > 0
		})
	}
	return string(in.arrived(magicOffset, len(magic))) == magic
}

// parseSigMFArchive finds the first recording in a tar, whose samples are then read in place.
func parseSigMFArchive(in *input, o Options) (layout, error) {
	source := io.NewSectionReader(in, 0, maxOffset)
	archive := tar.NewReader(source)
	files := map[string]span{}
	var m *metadata
	var wanted string
	for range maxArchiveEntries {
		entry, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return layout{}, archiveFault(in.path, err)
		}
		name := path.Clean(entry.Name)
		// macOS adds a "._" twin of each file for its attributes.
		if entry.Typeflag != tar.TypeReg || entry.Size > maxOffset || strings.HasPrefix(path.Base(name), "._") {
			continue
		}
		offset, _ := source.Seek(0, io.SeekCurrent)
		files[strings.ToLower(name)] = span{offset, entry.Size}
		if m == nil && extension(name) == sigmfMeta {
			if m, wanted, err = readArchivedMetadata(archive, name, in.path); err != nil {
				return layout{}, err
			}
		}
		if dataset, found := files[strings.ToLower(wanted)]; found {
			return m.layout(dataset, o)
		}
	}
	return layout{}, fault.New(ErrWrongKind, "%s is a tar archive without both a .sigmf-meta and its .sigmf-data; unpack it first", in.path)
}

// readArchivedMetadata also returns the name of the entry that holds the samples.
func readArchivedMetadata(entry io.Reader, name, archivePath string) (*metadata, string, error) {
	text, err := textfile.ReadFrom(entry, archivePath)
	if err != nil {
		return nil, "", archiveFault(archivePath, err)
	}
	m, err := parseMetadata(text, archivePath)
	if err != nil {
		return nil, "", err
	}
	if m.Global.Dataset != "" {
		return m, path.Join(path.Dir(name), path.Base(m.Global.Dataset)), nil
	}
	return m, strings.TrimSuffix(name, path.Ext(name)) + sigmfData, nil
}

func archiveFault(archivePath string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return cutHeaderFault(archivePath)
	}
	return damagedFault(archivePath, sigmfContainer)
}
