package book

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pdtdesk/internal/delimited"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
)

var (
	scientific = regexp.MustCompile(`^([1-9])(?:[.,](\d+))?e\+?(\d{1,3})$`)
	grouped    = regexp.MustCompile(`^([1-9]\d{0,2}(?:[,'’_ ]\d{3})+)(?:\.0+)?$|^([1-9]\d{0,2}(?:[. ]\d{3})+)(?:,0+)?$`)
	notDigits  = regexp.MustCompile(`\D`)
	zeroCents  = regexp.MustCompile(`^(\d+)[.,]0+$`)
	// guarded is text that an apostrophe keeps a spreadsheet from running as a formula.
	guarded = regexp.MustCompile(`^'+\s*[=+\-@＝＋－＠]`)
)

// exactDigits is all that a spreadsheet keeps of a number.
const exactDigits = 15

// restoreNumber undoes what a spreadsheet does to digits, and refuses those that it may have lost.
func restoreNumber(cell string) (string, error) {
	number := strings.TrimLeft(delimited.Bare(fold(cell)), "'’")
	if m := scientific.FindStringSubmatch(number); m != nil {
		digits := m[1] + m[2]
		power, _ := strconv.Atoi(m[3])
		if len(digits) <= power || power >= exactDigits {
			return "", fault.New(ErrContact, "a spreadsheet has rounded %.40s; format the column as text, and type the number again", cell)
		} else if strings.Trim(digits[power+1:], "0") == "" {
			return digits[:power+1], nil
		}
	}
	// 201.000 is whole both ways, but is 201 to one country and 201000 to another.
	if m := zeroCents.FindStringSubmatch(number); m != nil && !grouped.MatchString(number) {
		return m[1], nil
	} else if m == nil && grouped.MatchString(number) {
		m = grouped.FindStringSubmatch(number)
		return notDigits.ReplaceAllString(m[1]+m[2], ""), nil
	}
	return number, nil
}

// unguarded returns the text of a CSV cell as it was before an export, or a spreadsheet, marked it.
func unguarded(cell string) string {
	if guarded.MatchString(cell) {
		return cell[1:]
	} else if strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return delimited.Bare(cell)
	}
	return cell
}

var (
	kindWords = map[dial.Kind]string{
		dial.Individual: "individual private privatecall individualcall person unit radio user 个呼 单呼 个人 个号 用户 终端 电台 人员",
		dial.Group:      "group groupcall talkgroup tg 组呼 组 群组 通话组 组号 群呼",
		dial.Dispatcher: "dispatcher 调度台 调度员 调度",
		dial.Service:    "service 业务台 服务台 服务号码",
		dial.Line:       "line 有线台 有线终端 有线",
		dial.AllCall:    "allcall 全呼",
		dial.PSTN:       "pstn telephone phone mobile 电话 手机 公网电话 座机",
		dial.PABX:       "pabx extension 分机 内线",
		dial.IP:         "ip ipaddress ip地址",
		CardOnly:        "beidou 北斗 北斗卡",
		dial.Gateway:    "gateway 网关",
	}
	roleWords = map[Role]string{
		Participant: "participant participantgroup 参与组 参与",
		Response:    "response responsegroup 响应组 响应",
		Background:  "background backgroundgroup 背景组 背景",
	}
)

// meaning returns what a cell names in a vocabulary, or the empty value.
func meaning[T ~string](vocabulary map[T]string, cell string) T {
	word := letters(cell)
	for value, words := range vocabulary {
		if word != "" && slices.Contains(strings.Fields(words), word) {
			return value
		}
	}
	return ""
}
