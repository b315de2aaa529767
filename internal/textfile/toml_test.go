package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTOMLAsItIsTypedAndPasted(t *testing.T) {
	const valid = "a = \"一，\\\"　“二”\" # “三”，'\nb = '''\n```\n，'''\nc = \"\"\"\n【四】\"\"\"\nd = 'C:\\，'\n"
	for typed, want := range map[string]string{
		valid: valid,
		"name\u00a0＝　“抢险，一组”\n":    "name = \"抢险，一组\"\n",
		"【sites】 ＃ 甲's\nn = [１，２]": "[sites] # 甲's\nn = [1,2]",
		"```toml\na = 1\n```\n":    "\na = 1\n\n",
	} {
		path := filepath.Join(t.TempDir(), "typed.toml")
		if err := os.WriteFile(path, []byte(typed), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadTOML(path); got != want || err != nil {
			t.Errorf("%q gives %q, %v", typed, got, err)
		}
	}
}

func TestANULAtTheEndOfOneLineIsNotUTF16(t *testing.T) {
	if _, err := ReadFrom(strings.NewReader("a,b\n1,2\x00\n3,4\n"), "padded.csv"); err == nil || !strings.Contains(err.Error(), "line 2 holds a NUL") {
		t.Error(err)
	}
}
