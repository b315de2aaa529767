package sharedlib

import (
	"os"
	"path/filepath"
	"runtime"
)

// Files lists what a library may be called on this system, with the copy that a package may carry.
// The versions are those of its ELF name.
func Files(name string, versions ...string) []string {
	program, _ := os.Executable() // without it, only the system's copies are found
	return files(runtime.GOOS, program, name, versions)
}

func files(system, program, name string, versions []string) (files []string) {
	carried := func(folder, file string) {
		if program != "" {
			files = append(files, filepath.Join(filepath.Dir(program), "..", folder, file))
		}
	}
	switch system {
	case "windows":
		files = []string{"lib" + name + ".dll", name + ".dll"}
		for _, version := range versions {
			files = append(files, "lib"+name+"-"+version+".dll")
		}
	case "darwin":
		// Homebrew and MacPorts lie outside the loader's path.
		for _, folder := range []string{"/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/", ""} {
			files = append(files, folder+"lib"+name+".dylib")
		}
		carried("Frameworks", "lib"+name+".dylib")
	default:
		// The system's copy gets security updates, so it wins over a carried one of the same version.
		for _, version := range versions {
			files = append(files, "lib"+name+".so."+version)
			carried("lib/pdtdesk", "lib"+name+".so."+version)
		}
		files = append(files, "lib"+name+".so")
	}
	return files
}
