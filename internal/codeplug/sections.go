package codeplug

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/service"
)

// Sections lists them all. Their keys and values are a promise to users' files: add, never change.
var Sections = []*Section{groups, individuals, statuses, quickTexts, emergency, channels, homeNetwork, systemCode, localID, security, system}

var (
	yesNo      = []Choice{{"false", Name{"No", "否"}}, {"true", Name{"Yes", "是"}}}
	priorities = []Choice{{"low", Name{"Low", "低"}}, {"medium", Name{"Medium", "中"}}, {"high", Name{"High", "高"}}, {"pre-emptive", Name{"Pre-emptive", "预占"}}}
	// roles runs down from otap.Participant.
	roles     = []Choice{{"participant", Name{"Participant", "参与组"}}, {"response", Name{"Response", "响应组"}}, {"background", Name{"Background", "背景组"}}}
	callTypes = []Choice{{"PDT", Name{"PDT", "集群"}}, {"PSTN", Name{"PSTN", "PSTN"}}, {"PABX", Name{"PABX", "PABX"}}}
	// alerts has the call in its first bit, and the alarm in its second, each set where it is left out.
	alerts   = []Choice{{"both", Name{"Call and alarm", "语音和状态报警"}}, {"alarm", Name{"Alarm only", "仅状态报警"}}, {"call", Name{"Call only", "仅语音报警"}}, {"none", Name{"Neither", "无"}}}
	roamings = []Choice{{"zone", Name{"Zone", "省级"}}, {"area", Name{"Area", "地级"}}, {"site", Name{"Site", "站点"}}}
	classes  = []Choice{{"A", Name{"A", "A 类"}}, {"B", Name{"B", "B 类"}}}
	powers   = []Choice{{"high", Name{"High, 4 W", "高功率 4 W"}}, {"low", Name{"Low, 1 W", "低功率 1 W"}}}

	callOptions = []Field{
		{Key: "E2EE", Name: Name{"E2EE", "端到端加密"}, Choices: yesNo},
		{Key: "EMERGENCY", Name: Name{"Emergency", "紧急呼叫"}, Choices: yesNo},
		{Key: "PRIORITY", Name: Name{"Priority Level", "优先级"}, Choices: priorities},
	}
)

func span(least, most int) Name {
	return Name{fmt.Sprint(least, " to ", most), fmt.Sprint(least, " 至 ", most)}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func yes(set bool) string { return strconv.FormatBool(set) }

func keys(address numbering.Address, group bool) string {
	return dial.Keys(service.Profile, address, group)
}

func optionCells(a otap.Attributes) Row {
	return Row{yes(a.Encrypted), yes(a.Emergency), priorities[a.Priority].Value}
}

// contact reads the alias and the call options, which both lists of contacts have in the same columns.
func (c *cells) contact() otap.Contact {
	return otap.Contact{Alias: c.text(1, otap.MaxName, false), Attributes: otap.Attributes{Encrypted: c.flag(3), Emergency: c.flag(4), Priority: uint8(c.choice(5))}}
}

func addContact(c *cells, list *[]otap.Contact, one otap.Contact) {
	add(c, list, one, otap.MaxContacts, func(old otap.Contact) bool { return old.Address == one.Address && old.Digits == one.Digits })
}

var groups = &Section{
	Key: "GROUP_ID", Name: Name{"Group calls", "组呼业务"}, List: true, Parts: []otap.Type{otap.Groups},
	Fields: slices.Concat([]Field{
		{Key: "NUMBER", Name: Name{"Call ID", "组呼 ID"}, Hint: Name{"32820901", "32820901"}},
		{Key: "ALIAS", Name: Name{"Call Alias", "组呼别名"}},
		{Key: "ATTRIBUTE", Name: Name{"Group Call Attribute", "组呼属性"}, Choices: roles},
	}, callOptions, []Field{
		{Key: "BROADCAST", Name: Name{"Broadcast", "广播呼叫"}, Choices: yesNo},
		{Key: "OVCM", Name: Name{"OVCM", "OVCM 呼叫"}, Choices: yesNo},
	}),
	read: func(s *Settings) (rows []Row) {
		for _, g := range otap.Filled(s.Groups) {
			role := roles[(otap.Participant-g.Role)%3].Value
			rows = append(rows, slices.Concat(Row{keys(g.Address, true), g.Alias, role}, optionCells(g.Attributes), Row{yes(g.Broadcast), yes(g.OpenChannel)}))
		}
		return rows
	},
	clear: func(s *Settings) { s.Groups = nil },
	write: func(s *Settings, c *cells) {
		party := c.party(0)
		if !party.Group {
			c.fail(0, fault.New(ErrSettings, "%s is not a talkgroup", c.plain(0)))
		}
		g := c.contact()
		g.Address, g.Role, g.Broadcast, g.OpenChannel = party.Address, otap.Participant-otap.Role(c.choice(2)), c.flag(6), c.flag(7)
		addContact(c, &s.Groups, g)
	},
}

var individuals = &Section{
	Key: "INDIVIDUAL_ID", Name: Name{"Individual calls", "单呼业务"}, List: true, Parts: []otap.Type{otap.Individuals, otap.Lines},
	Fields: slices.Concat([]Field{
		{Key: "NUMBER", Name: Name{"Call ID", "单呼 ID"}, Hint: Name{"32820202, or a telephone number", "32820202，或电话号码"}},
		{Key: "ALIAS", Name: Name{"Call Alias", "单呼别名"}},
		{Key: "TYPE", Name: Name{"Call Type", "单呼类型"}, Choices: callTypes},
	}, callOptions),
	read: func(s *Settings) (rows []Row) {
		for _, one := range otap.Filled(s.Individuals) {
			rows = append(rows, append(Row{keys(one.Address, false), one.Alias, callTypes[0].Value}, optionCells(one.Attributes)...))
		}
		for _, line := range otap.Filled(s.Lines) {
			rows = append(rows, append(Row{line.Digits, line.Alias, callTypes[1+bit(line.PABX)].Value}, optionCells(line.Attributes)...))
		}
		return rows
	},
	clear: func(s *Settings) { s.Individuals, s.Lines = nil, nil },
	write: func(s *Settings, c *cells) {
		one := c.contact()
		if kind := c.choice(2); kind > 0 {
			one.Digits, one.PABX = c.digits(0), kind == 2
			addContact(c, &s.Lines, one)
			return
		}
		party := c.party(0)
		if one.Address = party.Address; party.Group {
			c.fail(0, fault.New(ErrSettings, "%s is a talkgroup", c.plain(0)))
		}
		addContact(c, &s.Individuals, one)
	},
}

var statuses = &Section{
	Key: "STATUS_MSG", Name: Name{"Status Message", "状态消息"}, List: true, Parts: []otap.Type{otap.Statuses},
	Fields: []Field{
		{Key: "NUMBER", Name: Name{"Code", "状态编号"}, Numeric: true, Hint: span(otap.FirstStatus, otap.LastStatus)},
		{Key: "TEXT", Name: Name{"Text", "对应文本"}},
	},
	read: func(s *Settings) (rows []Row) {
		for _, status := range s.Statuses {
			rows = append(rows, Row{strconv.Itoa(int(status.Key)), status.Text})
		}
		return rows
	},
	clear: func(s *Settings) { s.Statuses = nil },
	write: func(s *Settings, c *cells) {
		status := otap.Text{Key: uint8(c.number(0, otap.FirstStatus, otap.LastStatus)), Text: c.text(1, otap.MaxText, true)}
		add(c, &s.Statuses, status, otap.LastStatus, func(old otap.Text) bool { return old.Key == status.Key })
		slices.SortFunc(s.Statuses, func(a, b otap.Text) int { return int(a.Key) - int(b.Key) })
	},
}

var quickTexts = &Section{
	Key: "QUICK_TEXT", Name: Name{"Quick texts", "预定义短消息"}, List: true, Parts: []otap.Type{otap.Texts},
	Fields: []Field{{Name: Name{"Text", "文本"}}},
	read: func(s *Settings) (rows []Row) {
		for _, text := range s.Texts {
			rows = append(rows, Row{text.Text})
		}
		return rows
	},
	clear: func(s *Settings) { s.Texts = nil },
	write: func(s *Settings, c *cells) {
		text := otap.Text{Key: uint8(c.index), Text: c.text(0, otap.MaxText, true)}
		add(c, &s.Texts, text, otap.MaxTexts, func(old otap.Text) bool { return old.Text == text.Text })
	},
}

var emergency = &Section{
	Key: "EMERGENCY_CALL_CFG", Name: Name{"Emergency", "紧急报警"}, Parts: []otap.Type{otap.Emergency},
	Fields: []Field{
		{Key: "TYPE", Name: Name{"Type", "紧急呼叫方式"}, Choices: alerts},
		{Key: "CALL_NUMBER", Name: Name{"Call ID", "紧急呼叫号码"}, Hint: Name{"The selected group", "当前组"}},
		{Key: "SIREN", Name: Name{"Siren", "鸣笛报警"}, Choices: yesNo},
	},
	read: func(s *Settings) []Row {
		key, number := s.Emergency, ""
		if !key.Current {
			number = keys(key.Address, key.Group)
		}
		return []Row{{alerts[bit(!key.Call)+2*bit(!key.Alarm)].Value, number, yes(key.Siren)}}
	},
	write: func(s *Settings, c *cells) {
		kind := c.choice(0)
		if s.Emergency = (otap.EmergencyKey{Current: !c.given(1), Group: true, Call: kind&1 == 0, Alarm: kind&2 == 0, Siren: c.flag(2)}); c.given(1) {
			party := c.party(1)
			s.Emergency.Address, s.Emergency.Group = party.Address, party.Group
		}
	},
}

var channels = &Section{
	Key: "TSCC_LIST", Name: Name{"TSCC List", "固定控制信道列表"}, Parts: []otap.Type{otap.Channels},
	Fields: []Field{{Name: Name{"Channels", "信道号"}, Hint: Name{"2191, 2203", "2191, 2203"}}},
	read: func(s *Settings) []Row {
		return []Row{{strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Channels), "[]"), " ", ", ")}}
	},
	clear: func(s *Settings) { s.Channels = nil },
	write: func(s *Settings, c *cells) {
		const lastChannel = 4095
		for text := range strings.FieldsFuncSeq(c.plain(0), func(r rune) bool { return strings.ContainsRune(",;、 \t", r) }) {
			add(c, &s.Channels, numbering.Channel(c.within(0, text, 1, lastChannel)), otap.MaxChannels, func(numbering.Channel) bool { return false })
		}
		if len(s.Channels) == 0 {
			c.fail(0, fault.New(ErrSettings, "a radio with no control channel could never be reached again"))
		}
	},
}

var homeNetwork = &Section{
	Key: "HOME_NETWORK", Name: Name{"Home Network Parameter", "网络参数"}, Parts: []otap.Type{otap.HomeCodes},
	Fields: []Field{
		{Key: "NZI", Name: Name{"NZI", "归属省 NZI"}, Numeric: true, Hint: span(0, 511)},
		{Key: "NP", Name: Name{"Ministry's NP", "公安部号 NP"}, Numeric: true, Hint: span(0, otap.MaxMinistry)},
	},
	read: func(s *Settings) []Row { return []Row{{fmt.Sprint(s.Home.NZI), fmt.Sprint(s.Home.Ministry)}} },
	write: func(s *Settings, c *cells) {
		s.Home = otap.Home{NZI: uint16(c.number(0, 0, 511)), Ministry: uint16(c.number(1, 0, otap.MaxMinistry))}
	},
}

var systemCode = &Section{
	Key: "SYSTEM_CODE", Name: Name{"System code and roaming", "系统码与漫游"}, Parts: []otap.Type{otap.SystemCode},
	Fields: []Field{
		{Key: "LAI", Name: Name{"LAI", "系统码 LAI"}, Numeric: true, Hint: span(0, 4095)},
		{Key: "LA", Name: Name{"LA", "区域码长度 LA"}, Numeric: true, Hint: span(0, otap.MaxAreaBits)},
		{Key: "ROAMING_TYPE", Name: Name{"Roaming Type", "漫游类型"}, Choices: roamings},
		{Key: "PAR", Name: Name{"PAR", "类别 PAR"}, Choices: classes},
	},
	read: func(s *Settings) []Row {
		return []Row{{fmt.Sprint(s.System.LAI), fmt.Sprint(s.System.AreaBits), roamings[s.System.Roaming%3].Value, classes[bit(s.System.ClassB)].Value}}
	},
	write: func(s *Settings, c *cells) {
		s.System = otap.System{LAI: uint16(c.number(0, 0, 4095)), AreaBits: uint8(c.number(1, 0, otap.MaxAreaBits)), Roaming: otap.Roaming(c.choice(2)), ClassB: c.flag(3)}
	},
}

var localID = &Section{
	Key: "LOCAL_ID", Name: Name{"Local ID", "本机号码"},
	Fields: []Field{{Key: "NUMBER", Name: Name{"Number", "本机号码"}}, {Key: "ALIAS", Name: Name{"Alias", "别名"}}},
	read:   func(s *Settings) []Row { return []Row{{s.Number, s.Alias}} },
	write: func(s *Settings, c *cells) {
		set(c, 0, &s.Number, func(field int) string { return keys(c.party(field).Address, false) })
		set(c, 1, &s.Alias, func(field int) string { return c.text(field, otap.MaxName, true) })
	},
}

var security = &Section{
	Key: "SECURITY", Name: Name{"Security", "安全业务"}, Flat: true,
	Fields: []Field{
		{Key: "AUTH_ENABLE", Name: Name{"Authentication", "鉴权"}, Choices: yesNo},
		{Key: "E2EE_ENABLE", Name: Name{"E2EE", "端到端加密"}, Choices: yesNo},
		{Key: "AIE_ENABLE", Name: Name{"AIE", "空口加密"}, Choices: yesNo},
	},
	read: func(s *Settings) []Row { return []Row{{yes(s.Authentication), yes(s.Encrypt), yes(s.AirEncryption)}} },
	write: func(s *Settings, c *cells) {
		for field, setting := range []*bool{&s.Authentication, &s.Encrypt, &s.AirEncryption} {
			set(c, field, setting, c.flag)
		}
	},
}

const leastTOT, mostTOT = 5, 3600

var system = &Section{
	Key: "SYSTEM", Name: Name{"System parameters", "系统参数"}, Flat: true,
	Fields: []Field{
		{Key: "POWER_LEVEL", Name: Name{"Power Level", "功率级别"}, Choices: powers},
		{Key: "PRIORITY_LEVEL", Name: Name{"Priority Level", "优先级"}, Choices: priorities},
		{Key: "TOT", Name: Name{"TOT, seconds", "发射限时（秒）"}, Numeric: true, Hint: span(leastTOT, mostTOT)},
		{Key: "MULTI_SITE_HANDOVER", Name: Name{"Multi-site Handover", "越区切换"}, Choices: yesNo},
		{Key: "SHARE_POSITION", Name: Name{"Location: send with speech", "卫星定位：随话音发送"}, Choices: yesNo},
	},
	read: func(s *Settings) []Row {
		seconds := min(max(int(s.TalkLimit.Seconds()), leastTOT), mostTOT)
		return []Row{{powers[bit(s.LowPower)].Value, priorities[s.Priority].Value, strconv.Itoa(seconds), yes(s.Handover), yes(s.SharePosition)}}
	},
	write: func(s *Settings, c *cells) {
		set(c, 0, &s.LowPower, c.flag)
		set(c, 1, &s.Priority, func(field int) uint8 { return uint8(c.choice(field)) })
		set(c, 2, &s.TalkLimit, func(field int) time.Duration { return time.Duration(c.number(field, leastTOT, mostTOT)) * time.Second })
		set(c, 3, &s.Handover, c.flag)
		set(c, 4, &s.SharePosition, c.flag)
	},
}
