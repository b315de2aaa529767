package words

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/plan"
)

func TestChinese(t *testing.T) {
	Use(Chinese)
	defer Use(English)
	inner := fault.New(io.EOF, "it sets nothing")
	call := &report.Record{Event: report.Call, CallKeys: &report.CallKeys{Emergency: true, Channel: 22, Alias: "status 1"}}
	for got, want := range map[string]string{
		Error(fault.New(inner, "profile %s: %v", "a.toml", inner)):   "协议配置 a.toml：其中没有任何设置",
		Error(errors.Join(fmt.Errorf("a.toml: %w", inner), io.EOF)):  "a.toml: 其中没有任何设置\nEOF",
		T(call.Title()) + " " + Details(call):                        "个呼 紧急 · 仅收到信道分配 · 信道 22 · “status 1”",
		Details(&report.Record{Event: report.Message, Text: "Save"}): "Save",
	} {
		if got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestCoverageJoinsNeighbours(t *testing.T) {
	channels := plan.EPDT().Channels()
	s := &workstation.Survey{Plan: plan.EPDT(), PlanApplies: true, Uncovered: []plan.Channel{channels[0], channels[1], channels[2], channels[38]}}
	want := "35 of 39 channels of the plan ePDT are covered. Not covered: 382.0875 to 382.2625 MHz (3 channels), 385.8125 MHz."
	if got := Coverage(s); got != want {
		t.Error(got)
	}
}
