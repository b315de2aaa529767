package cli

import (
	"strings"
	"testing"
)

func TestDoctorFailsOnlyOnAFailedCheck(t *testing.T) {
	checks := succeed(t, "doctor", "--data", t.TempDir())
	expect(t, checks, 9, event{"event": "check"})
	expect(t, checks, 1, event{"check": "database", "status": "ok"})
	expect(t, checks, 1, event{"check": "plugin", "status": "warning"})

	o := pdtctl(t, nil, "doctor", "--lang", "zh", "--data", t.TempDir(), "--db", writeFile(t, "notes.db", []byte("not a log")))
	if o.code != exitFailed || !strings.Contains(o.out, "failed   数据库") || !strings.Contains(o.errOut, "failed: database") {
		t.Errorf("%+v", o)
	}
}
