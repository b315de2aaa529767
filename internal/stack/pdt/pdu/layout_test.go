package pdu

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/burst"
)

// pack lays out `name:width=value` words as a standard's table does, without the code's own layouts.
// It also returns the named ones, for expectFields. A flag is true or false.
func pack(t *testing.T, table string) (block []byte, fields string) {
	t.Helper()
	block, offset := make([]byte, blockBytes), 0
	for word := range strings.FieldsSeq(table) {
		name, rest, _ := strings.Cut(word, ":")
		widthText, valueText, _ := strings.Cut(rest, "=")
		width, _ := strconv.Atoi(widthText)
		value, err := strconv.ParseUint(strings.NewReplacer("true", "1", "false", "0").Replace(valueText), 0, width)
		if err != nil {
			t.Fatalf("%s: %v", word, err)
		}
		bits.Put(block, offset, width, value)
		if offset += width; strings.HasPrefix(valueText, "0x") {
			valueText = fmt.Sprint(value)
		}
		if name != "" {
			fields += " " + name + "=" + valueText
		}
	}
	if offset != 72 && offset != 80 {
		t.Fatalf("%s has %d bits", table, offset)
	}
	return block, fields
}

const (
	twoAddresses = " dst:24=0x123456 src:24=0xABCDEF"
	siteAccess   = " must_register:1=true backoff:4=6 system_code:16=0x8407 "
)

func TestControlLayoutsBothWays(t *testing.T) {
	const grant = "channel:12=1927 :1=1 "
	for _, c := range []struct {
		opcode       uint8
		named, table string
	}{
		{0x19, CAloha, ":1=0 alternate_slot:1=true slot_sync:1=false version:3=2 offset:1=false networked:1=true mask:5=17 services:2=2 wait:4=7" + siteAccess + "mobile:24=77"},
		{0x28, CBcast, "type:5=0 :4=0 colour_1:4=3 colour_2:4=9 withdraw_1:1=true withdraw_2:1=false" + siteAccess + "channel_1:12=1927 channel_2:12=2225"},
		{0x28, CBcast, "type:5=1 emergency_timer:9=300 packet_timer:5=7" + siteAccess + "mobile_timer:12=180 line_timer:12=600"},
		{0x28, CBcast + " adjacent_code=33803", "type:5=2 :14=0x2102" + siteAccess + "status_valid:1=true networked:1=false priority:3=1 adjacent_priority:3=6 :4=0 channel:12=206"},
		{0x28, CBcast, "type:5=3 day:5=21 month:4=12 utc_hours:4=8 utc_negative:1=true" + siteAccess + "hour:5=23 minute:6=58 second:6=41 weekday:3=2 utc_quarters:2=1 :2=0"},
		{0x28, CBcast, "type:5=4 :5=0 window:4=9 mask:5=3" + siteAccess + "mobile:24=77"},
		{0x28, CBcast, "type:5=7 parameters_1:14=0x2001" + siteAccess + "parameters_2:24=0x800003"},
		{0x1C, CAhoy, "options:7=0x41 service_flag:1=true ambient_listening:1=false group:1=true appended:2=2 service:4=5" + twoAddresses},
		{0x1F, CRand, "options:7=0x41 service_flag:1=false supplementary_blocks:2=1 appended:2=2 service:4=14" + twoAddresses},
		{0x1E, CAckvit, "options:7=3 service_flag:1=true :2=0 appended:2=1 service:4=13" + twoAddresses},
		{0x20, CAckD, "response_info:7=5 reason:8=0xA1 :1=0" + twoAddresses},
		{0x21, CAckU, "response_info:7=5 reason:8=0x44 :1=0" + twoAddresses},
		{0x22, PAckD, "response_info:7=5 reason:8=0x60 :1=0" + twoAddresses},
		{0x23, PAckU, "response_info:7=5 reason:8=0x14 :1=0" + twoAddresses},
		{0x30, PVGrant + " slot=2", grant + ":1=0 emergency:1=true offset:1=false" + twoAddresses},
		{0x31, TVGrant + " slot=1", "channel:12=2225 :1=0 late_entry:1=true emergency:1=false offset:1=true" + twoAddresses},
		{0x32, BTVGrant, grant + "late_entry:1=false emergency:1=true offset:1=false" + twoAddresses},
		{0x33, PDGrant, grant + "high_rate:1=true emergency:1=false offset:1=false" + twoAddresses},
		{0x34, TDGrant, grant + "high_rate:1=true emergency:1=false offset:1=true" + twoAddresses},
		{0x35, PVGrantDX, grant + ":1=0 emergency:1=false to_called:1=true" + twoAddresses},
		{0x36, PDGrantDX, grant + "high_rate:1=true emergency:1=false to_called:1=true" + twoAddresses},
		{0x37, PDGrantMI, grant + "high_rate:1=false emergency:1=true offset:1=false" + twoAddresses},
		{0x38, TDGrantMI, grant + "high_rate:1=true emergency:1=false offset:1=false" + twoAddresses},
		{0x39, CMove, ":9=0 mask:5=19 :5=0 must_register:1=true backoff:4=6 :4=0 channel:12=1941 mobile:24=77"},
		{0x2E, PClear, "channel:12=1927 :3=0 group:1=true" + twoAddresses},
		{0x2F, PProtect, ":12=0 kind:3=3 group:1=false" + twoAddresses},
		{0x2A, PMaint, ":12=0 kind:3=1 :1=0" + twoAddresses},
	} {
		block, fields := pack(t, fmt.Sprintf("last_block:1=true protected:1=false opcode:6=%d fid:8=0 %s", c.opcode, c.table))
		expectBothWays(t, dmr, burst.CSBK, block, c.named+fields)
	}
}

func TestHeaderLayoutsBothWays(t *testing.T) {
	const sequence = " full:1=true blocks:7=70 resync:1=true send_sequence:3=5 fragment:4=8"
	for named, table := range map[string]string{
		"CONFIRMED_HEADER": "group:1=false response_wanted:1=true :1=0 pad_high:1=1 format:4=3 sap:4=4 pad_low:4=3" + twoAddresses + sequence,
		"RAW_DATA_HEADER":  "group:1=true :3=0 format:4=14 sap:4=10 :4=0" + twoAddresses + " src_port:3=1 dst_port:3=6 status:10=700",
		"C_DGNAHD blocks=3": "group:1=true response_wanted:1=true emergency:1=true option_flag:1=false format:4=0 sap:4=0 text_format:4=1" + twoAddresses +
			" pad_nibbles:5=18 :1=0 :2=2 supplementary:1=true protected:1=false opcode:6=0x24",
		// GA/T 1366 table D.3.
		"LABELLED_HEADER": "group:1=false response_wanted:1=true :2=0 format:4=7 sap:4=4 :2=0 ending:2=2 dst_label:12=0xABC src_label:12=0x123" +
			" fid:8=0x68 :11=0 transaction:4=9 respond_on_order:1=true" + sequence,
	} {
		block, fields := pack(t, table)
		expectBothWays(t, pdt, burst.DataHeader, block, named+fields)
	}
}

func expectBothWays(t *testing.T, c Codec, dataType burst.DataType, block []byte, want string) {
	t.Helper()
	binary.BigEndian.PutUint16(block[10:], sum16(block, c.Masks.ByType[dataType]))
	p := parseAny(c, dataType, block)
	expectFields(t, &p, want)
	expectRebuilt(t, c, dataType, &p)
}

func TestLinkControlsOfEachMaker(t *testing.T) {
	const options = " emergency:1=true encrypted:1=false :2=0 broadcast:1=true open_voice:1=false priority:2=2"
	for _, c := range []struct {
		opcode, featureSet int
		table, want        string
	}{
		{0x00, 0x00, options + twoAddresses, "*pdu.Voice group"},
		{0x03, 0x68, options + twoAddresses, "*pdu.Voice"},
		{0x04, 0x10, options + " dst:24=7 rest_channel:8=3 src:16=600", "*pdu.Voice group"},
		{0x07, 0x10, options + " dst:24=7 rest_channel:8=3 src:16=600", "*pdu.Voice"},
		{0x10, 0x10, options + twoAddresses, "*pdu.Voice group"},
		{0x20, 0x10, options + twoAddresses, "*pdu.Voice group"},
		{0x23, 0x10, options + twoAddresses, "*pdu.Voice"},
		{0x04, 0x68, " :56=1", "*pdu.AliasPart"},
		{0x14, 0x10, " :56=1", "*pdu.AliasPart"},
		{0x08, 0x00, " :4=0 position_error:3=5 :25=0x1C00000 :24=0x200000", "*pdu.TalkerPosition lon=-45 lat=22.5"},
		{0x30, 0x00, twoAddresses + " group:1=true :7=0", "*pdu.DataEnd group"},
		{0x20, 0x00, " :56=1", "*pdu.Raw"},
		{0x08, 0x10, " :56=1", "*pdu.Raw"},
		{0x06, 0x58, " :56=1", "*pdu.Raw"},
	} {
		block, fields := pack(t, fmt.Sprintf(":2=0 flco:6=%d fid:8=%d%s", c.opcode, c.featureSet, c.table))
		p := ParseEmbeddedLC([lcBytes + 1]byte(block))
		expectFields(t, &p, fields)
		got := fmt.Sprintf("%T", p.Body)
		if parties, _ := p.Parties(); parties.Group {
			got += " group"
		}
		if position, ok := p.Body.(*TalkerPosition); ok {
			got += fmt.Sprintf(" lon=%g lat=%g", position.Lon, position.Lat)
		}
		if got != c.want {
			t.Errorf("%x is a %s, want %s", block, got, c.want)
		}
	}
}

func TestEveryStatusSurvivesItsSplit(t *testing.T) {
	for status := range uint8(128) {
		options, appended := StatusBits(status, status%3 == 0)
		request := &Request{Options: options, Appended: appended, Service: StatusDelivery}
		if got, ok := request.Status(); !ok || got != status || request.parties().Group != (status%3 == 0) {
			t.Errorf("status %d reads %d", status, got)
		}
	}
}
