package book

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"pdtdesk/internal/delimited"
)

const (
	// maxColumns bounds the work on a file that is no list of contacts.
	maxColumns = 256
	// maxTitleRows is how far down a header is looked for.
	maxTitleRows = 50
)

// columns says where each part of a contact is, or -1.
type columns struct {
	name, number, kind, role, note, card int
	// headed counts the parts that a header named, and width its cells. Both are 0 with no header.
	headed, width int
}

// The headings lack their punctuation. Of those that a file has, the earliest here is taken.
const (
	nameHeadings = "name 姓名 名称 名字 fullname contactname displayname username groupname talkgroupname 联系人 联系人姓名 联系人名称 用户名 用户名称 " +
		"组名 组名称 通话组名称 alias callalias 别名 callsign 呼号 contact label 单位名称 单位"
	numberHeadings = "number 号码 pdtnumber epdtnumber pdt号码 epdt号码 radionumber contactnumber 电台号码 对讲机号码 终端号码 用户号码 呼叫号码 联系人号码 个呼号码 个号 " +
		"组呼号码 组号 groupnumber radioid dmrid callid tgid talkgroupid 电台号 电台id 终端号 呼叫id " +
		"phone phonenumber telephone tel mobile 电话 电话号码 联系电话 手机 手机号 手机号码 id address 地址 num no 编号"
	cardHeadings = "card beidou beidoucard beidouid cardnumber 北斗卡号 北斗卡 北斗号 北斗号码 北斗id 北斗"
	kindHeadings = "kind type calltype contacttype 类型 类别 种类 呼叫类型 号码类型"
	roleHeadings = "role grouprole grouptype 角色 组角色 组类型 组属性"
	noteHeadings = "note notes remark remarks comment comments description 备注 说明 注释"
)

var aside = regexp.MustCompile(`\(.*\)|\[.*\]|【.*】`)

// letters returns a heading, a kind or a role without its punctuation or any aside.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, aside.ReplaceAllString(fold(text), ""))
}

// isHeaded takes a heading in two languages too, such as "姓名/Name".
func isHeaded(cell, heading string) bool {
	latin := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return -1
		}
		return r
	}, cell)
	chinese := strings.Replace(cell, latin, "", 1)
	return cell == heading || chinese == heading && slices.Contains(strings.Fields("name number kind type role note card"), latin)
}

func headerOf(row delimited.Row) columns {
	cells := make([]string, min(len(row.Cells), maxColumns))
	for i := range cells {
		cells[i] = letters(row.Cells[i])
	}
	c := columns{width: len(row.Cells)}
	find := func(headings string) int {
		for heading := range strings.FieldsSeq(headings) {
			if i := slices.IndexFunc(cells, func(cell string) bool { return isHeaded(cell, heading) }); i >= 0 {
				c.headed++
				return i
			}
		}
		return -1
	}
	c.name, c.number, c.kind, c.role, c.note = find(nameHeadings), find(numberHeadings), find(kindHeadings), find(roleHeadings), find(noteHeadings)
	c.card = find(cardHeadings)
	return c
}

// findTable returns the rows under the header. With no header, it takes only a name beside a number.
func findTable(rows []delimited.Row) table {
	for i, header := range rows[:min(len(rows), maxTitleRows)] {
		if c := headerOf(header); c.name >= 0 && max(c.number, c.card) >= 0 {
			repeated := func(r delimited.Row) bool { return slices.Equal(r.Cells, header.Cells) }
			return table{columns: c, rows: slices.DeleteFunc(slices.Clone(rows[i:]), repeated)}
		}
	}
	first := slices.IndexFunc(rows, func(r delimited.Row) bool { return slices.ContainsFunc(r.Cells, isNumber) })
	if first < 0 || len(rows[first].Cells) != 2 || isNumber(rows[first].Cells[0]) == isNumber(rows[first].Cells[1]) {
		return table{}
	}
	// A row of two cells above may be a contact with a mistake, so only titles are passed over.
	number := slices.IndexFunc(rows[first].Cells, isNumber)
	first = slices.IndexFunc(rows, func(r delimited.Row) bool { return len(r.Cells) > 1 })
	return table{columns: columns{name: 1 - number, number: number, kind: -1, role: -1, note: -1, card: -1}, rows: rows[first:]}
}

func isNumber(cell string) bool {
	number, err := restoreNumber(cell)
	if err == nil {
		_, err = Resolve(number, "")
	}
	return err == nil
}
