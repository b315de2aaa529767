package plan

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// role is what a column holds.
type role int

const (
	ignored role = iota
	downlink
	uplink
	// eitherLink is a frequency whose direction is not said, or like RX depends on who is speaking.
	eitherLink
	number
	// looseNumber and looseLabel serve only where no column has a plainer heading.
	looseNumber
	label
	looseLabel
)

// column is one of a table. unit is in Hz, and 0 where the heading gives none.
type column struct {
	role role
	unit float64
}

var (
	headingUnit    = regexp.MustCompile(`[kmg]?hz`)
	frequencyWords = strings.NewReplacer("frequencies", "", "frequency", "", "freq", "", "频率", "", "频点", "")

	// headings lack their unit, their punctuation and the word for frequency.
	headings = map[role]string{
		downlink:    "downlink dl down output basetx bstx 下行 下行链路 基站发射 基站发 终端接收",
		uplink:      "uplink ul up input baserx bsrx 上行 上行链路 基站接收 基站收 终端发射",
		eitherLink:  "rx tx receive transmit 接收 发射 发送 收 发",
		number:      "channel chan ch lcn lpcn channelnumber channelno channelnum channelid chno 信道 信道号 信道编号 频道 频道号 通道 通道号 应急编号 号",
		looseNumber: "number no num n id 编号",
		label:       "name channelname label alias alphatag 名称 名字 信道名 信道名称 频道名称 别名",
		looseLabel:  "description comment comments note notes remark remarks site use 备注 说明 用途 站点 基站",
	}
)

func columnHeaded(heading string) column {
	heading = fold(heading)
	unit := headingUnit.FindString(heading)
	letters := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, strings.Replace(heading, unit, "", 1))
	word := frequencyWords.Replace(letters)
	if (word != letters || unit != "") && slices.Contains([]string{"", "f", "channel", "centre", "center", "carrier", "信道", "中心", "工作", "载波"}, word) {
		return column{eitherLink, units[unit]}
	}
	for role, words := range headings {
		if slices.Contains(strings.Fields(words), word) {
			return column{role, units[unit]}
		}
	}
	return column{}
}

// findHeader returns the row above the first frequency that names most columns, or -1.
func findHeader(rows []row) (header int, columns []column) {
	header, most := -1, 0
	for i, r := range rows {
		if slices.ContainsFunc(r.Cells, plainlyFrequency) {
			break
		}
		var found []column
		for _, cell := range r.Cells {
			found = append(found, columnHeaded(cell))
		}
		named := len(found) - len(withRole(found, ignored))
		if named > most && len(withRole(found, downlink))+len(withRole(found, uplink))+len(withRole(found, eitherLink)) > 0 {
			header, columns, most = i, found, named
		}
	}
	return header, columns
}

// plainlyFrequency is false for 460, which may be a channel number.
func plainlyFrequency(cell string) bool {
	_, isFrequency := parseDownlink(cell, 0)
	_, isNumber := parseNumber(cell)
	return isFrequency && !isNumber || roundedByASpreadsheet.MatchString(fold(cell))
}

// isTitle is false for a row with a cell that is mostly digits, which may be a mistyped channel.
func isTitle(r row) bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool {
		text := []rune(cell)
		others := slices.DeleteFunc(slices.Clone(text), unicode.IsDigit)
		return 2*len(others) < len(text) || plainlyFrequency(cell)
	})
}

// maxGuessedColumns bounds the work on a file that is no plan.
const maxGuessedColumns = 32

// guessColumns goes by most of each column's cells, so that a bad cell is reported and not obeyed.
func guessColumns(rows []row) []column {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.Cells))
	}
	columns := make([]column, min(width, maxGuessedColumns))
	for i := range columns {
		var filled, numbers, frequencies, wholeMegahertz int
		for _, r := range rows {
			if r.Cell(i) == "" {
				continue
			}
			filled++
			if plainlyFrequency(r.Cell(i)) {
				frequencies++
			} else if _, ok := parseNumber(r.Cell(i)); ok {
				numbers++
				if _, ok := parseDownlink(r.Cell(i), 0); ok {
					wholeMegahertz++
				}
			}
		}
		switch {
		case filled == 0:
		case frequencies > 0 && 2*(frequencies+wholeMegahertz) >= filled:
			columns[i].role = eitherLink
		case 2*numbers >= filled:
			columns[i].role = number
		default:
			columns[i].role = label
		}
	}
	return columns
}

// withRole returns the columns that have the first of the roles that any has.
func withRole(columns []column, roles ...role) (indexes []int) {
	for _, wanted := range roles {
		for i, c := range columns {
			if c.role == wanted {
				indexes = append(indexes, i)
			}
		}
		if len(indexes) > 0 {
			break
		}
	}
	return indexes
}
