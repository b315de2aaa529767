package ui

import (
	"os"
	"testing"

	"pdtdesk/app/internal/settings"
)

func TestAFirstStartOffersThreeWaysIn(t *testing.T) {
	for way, then := range map[string]string{"Monitor a network": "Choose what to monitor", "Operate a radio": "Join a network", "Train": "Host a class…"} {
		t.Run(way, func(t *testing.T) {
			u := newUser(t, request{undirected: true})
			u.press(way)
			u.see(then)
			if again := newUser(t, request{undirected: true, dataDir: u.desk.DataDir}); again.desk.Newcomer {
				t.Error("the second start asks again")
			}
		})
	}
}

func TestANewcomerChangesLanguageAndChecksTheComputer(t *testing.T) {
	u := newUser(t, request{undirected: true})
	u.press("中文")
	u.press("检查本机")
	u.see("数据库", "完好", "SDR 驱动", "故障")
	if err := os.WriteFile(settings.Path(u.desk.DataDir), []byte("theme = "), 0o600); err != nil {
		t.Fatal(err)
	}
	u.press("重新检查")
	u.see("请更正该文件")
}
