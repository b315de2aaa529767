package sharedlib

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestANewerCarriedLibraryComesBeforeAnOlderOneOfTheSystem(t *testing.T) {
	got := files("linux", "/opt/电台/bin/pdtdesk", "rtlsdr", []string{"2", "0"})
	want := []string{
		"librtlsdr.so.2", filepath.FromSlash("/opt/电台/lib/pdtdesk/librtlsdr.so.2"),
		"librtlsdr.so.0", filepath.FromSlash("/opt/电台/lib/pdtdesk/librtlsdr.so.0"), "librtlsdr.so",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestABundleFindsItsFrameworks(t *testing.T) {
	got := files("darwin", "/Applications/PDT Desk.app/Contents/MacOS/pdtdesk", "codec2", nil)
	if !slices.Contains(got, filepath.FromSlash("/Applications/PDT Desk.app/Contents/Frameworks/libcodec2.dylib")) {
		t.Errorf("got %q", got)
	}
}

func TestAnUnknownProgramSearchesNoRelativeFolder(t *testing.T) {
	if got := files("linux", "", "speexdsp", []string{"1"}); !slices.Equal(got, []string{"libspeexdsp.so.1", "libspeexdsp.so"}) {
		t.Errorf("got %q", got)
	}
}
