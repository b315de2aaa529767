package pdu

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/burst"
)

// outsideFields is what each row must read as, keyed by the source's file and line.
var outsideFields = map[string]string{
	"test_csbk.py:43":         "PREAMBLE blocks=1 dst=410 src=412",
	"test_csbk.py:45":         "CT_CSBK",
	"test_csbk.py:47":         "BS_DWN_ACT dst=101 src=202",
	"test_csbk.py:49":         "UU_V_REQ dst=320420 src=320401",
	"test_csbk.py:51":         "UU_ANS_RSP answer=32 dst=320401 src=320420",
	"test_csbk.py:53":         "NACK_RSP refused_opcode=4 reason=33",
	"test_csbk.py:60":         "C_BCAST type=6 system_code=53255 channel=206",
	"test_csbk.py:62":         "C_ALOHA version=2 networked=true wait=7 must_register=true backoff=6 system_code=53255",
	"test_csbk.py:77":         "UNKNOWN fid=16",
	"test_csbk.py:89":         "BS_DWN_ACT dst=16777215",
	"test_csbk.py:90":         "PREAMBLE data_follows=true group=true blocks=6",
	"test_csbk.py:91":         "PREAMBLE blocks=5",
	"test_csbk.py:92":         "PREAMBLE blocks=4",
	"test_data_header.py:20":  "CONFIRMED_HEADER pad_low=14 blocks=4",
	"test_data_header.py:30":  "UNCONFIRMED_HEADER sap=3 group=false src=2308094 dst=2308092 blocks=2",
	"test_data_header.py:38":  "RESPONSE_HEADER sap=4 blocks=0",
	"test_data_header.py:43":  "CONFIRMED_HEADER response_wanted=true resync=false",
	"test_data_header.py:48":  "SHORT_DATA_HEADER coding=1 sap=10 selective_retry=false full=true blocks_low=1",
	"test_data_header.py:56":  "C_UDTHU text_format=5 sap=0 supplementary=false",
	"test_data_header.py:86":  "SHORT_DATA_HEADER group=true blocks_low=3",
	"test_data_header.py:93":  "SHORT_DATA_HEADER blocks_low=0",
	"test_data_header.py:99":  "SHORT_DATA_HEADER src=2101",
	"test_data_header.py:105": "SHORT_DATA_HEADER dst=1",
	"test_pi_header.py:10":    "PI_HEADER",
}

func TestOutsidePDUs(t *testing.T) {
	rows := reference.Table(t, "vectors/dmr-pdus.tsv")
	if len(rows) != len(outsideFields) {
		t.Fatalf("%d rows, want %d", len(rows), len(outsideFields))
	}
	for _, row := range rows {
		source, block := row["source"][strings.LastIndex(row["source"], "/")+1:], reference.Hex(t, row["pdu12_hex"])
		t.Run(source, func(t *testing.T) {
			dataType := burst.PrivacyHeader
			if strings.Contains(source, "csbk") {
				dataType = burst.CSBK
			} else if strings.Contains(source, "data_header") {
				dataType = burst.DataHeader
			}
			p := parseAny(dmr, dataType, block)
			expectFields(t, &p, outsideFields[source])
			if want := row["implied_crc16_mask"] == fmt.Sprintf("%04X", dmr.Masks.ByType[dataType]); p.Intact != want {
				t.Errorf("intact is %v", p.Intact)
			}
			if p.Intact && p.Name != Unknown {
				expectRebuilt(t, dmr, dataType, &p)
			}
		})
	}
}

func TestOutsideBlocksAreRebuilt(t *testing.T) {
	rebuilt := 0
	for _, name := range []string{"vectors/dmr-bursts.tsv", "captures/voice.bin.bursts.tsv", "captures/d-sms.bin.bursts.tsv", "captures/h-sms.bin.bursts.tsv"} {
		for _, row := range reference.Table(t, name) {
			var r burst.Received
			r.DecodePacked(reference.Hex(t, row["burst33_hex"]), &dmr.Syncs)
			if r.Kind != burst.Data || r.Type == burst.RateHalf {
				continue
			}
			p := parseAny(dmr, r.Type, r.Payload())
			if !p.Intact {
				t.Errorf("%s %x fails its check", p.Name, p.Bytes)
			}
			if parties, _ := p.Parties(); row["repo_expected"] == "2308092" && parties.Dst != 2308092 {
				t.Errorf("%s goes to %d", p.Name, parties.Dst)
			}
			if strings.Contains(row["repo_expected"], "preamble") {
				expectFields(t, &p, "PREAMBLE blocks=29 data_follows=true src=2308155 dst=2308195 fid=0")
			}
			// Our link controls always have feature set 0.
			if _, voice := p.Body.(*Voice); !voice || p.Bytes[1] == 0 {
				expectRebuilt(t, dmr, r.Type, &p)
				rebuilt++
			}
		}
	}
	if rebuilt < 45 {
		t.Errorf("only %d blocks were rebuilt", rebuilt)
	}
}

func expectRebuilt(t *testing.T, c Codec, dataType burst.DataType, p *PDU) {
	t.Helper()
	var b burst.Burst
	var err error
	switch dataType {
	case burst.CSBK:
		b, err = c.Control(p.Name, p.Body)
	case burst.DataHeader:
		b, err = c.DataHeader(p.Body.(Header))
	case burst.VoiceHeader, burst.Terminator:
		b, err = c.FullLC(dataType, p.Body.(LinkControl))
	case burst.RateHalf, burst.RateThreeQuarters, burst.RateOne:
		b, err = c.DataBlock(dataType, p.Body.(*Block))
	default:
		b, err = c.Opaque(dataType, p.Body.(*Raw).Data)
	}
	if err != nil || !bytes.Equal(b.Payload(), p.Bytes) {
		t.Errorf("%s %x is rebuilt as %x, %v", p.Name, p.Bytes, b.Payload(), err)
	}
}
