package doctor

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/storage"
)

func (e *examination) database() Result {
	size, err := storage.Check(e.ctx, e.LogPath)
	if errors.Is(err, storage.ErrDamaged) {
		return failed(explained(err).Found, words.T("Run: pdtctl log restore BACKUP. With no backup, move the file away, and a new one is made."))
	} else if err != nil {
		return explained(err)
	}
	if err := writable(e.LogPath); err != nil {
		return failed(words.F("%s cannot be written: %v", e.LogPath, errors.Unwrap(err)), words.T("Check the permissions of the file and its folder, and that the disk has room."))
	} else if size == 0 {
		return fine(words.F("%s will be made when it is needed", e.LogPath))
	}
	return fine(words.F("%s is sound, and holds %.1f MB", e.LogPath, float64(size)/1e6))
}

// writable tries the nearest folder that exists, since SQLite makes files beside the log.
func writable(path string) error {
	for folder := filepath.Dir(path); ; folder = filepath.Dir(folder) {
		file, err := os.CreateTemp(folder, ".writing-*")
		if errors.Is(err, fs.ErrNotExist) && folder != filepath.Dir(folder) {
			continue
		} else if err != nil {
			return err
		}
		_, err = file.WriteString("room")
		_, _ = file.Close(), os.Remove(file.Name())
		return err
	}
}

func (e *examination) settingsFile() Result {
	path := settings.Path(e.DataDir)
	if e.settingsFault != nil {
		return failed(path+": "+words.Error(e.settingsFault), words.T("Correct the file. Otherwise the window sets it aside, and uses the defaults."))
	} else if !settings.Exist(e.DataDir) {
		return fine(words.T("the defaults apply"))
	}
	return fine(path)
}
