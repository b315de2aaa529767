package cli

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/mesh/explain"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/pdcp"
	"pdtdesk/internal/stack/mesh/rlc"
	"pdtdesk/internal/stack/mesh/rrc"
	"pdtdesk/internal/textfile"
)

func (s *session) meshCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "mesh", Short: "Run the broadband mesh's data link layer, or explain one of its PDUs", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return errors.New("give sim or decode") },
	}
	command.AddCommand(s.meshSimCommand(), s.meshDecodeCommand())
	return command
}

// meshKinds are what a PDU can be read as, since nothing in one tells.
var meshKinds = func() map[string]func([]byte) []explain.PDU {
	ofRLC := func(format rlc.Format) func([]byte) []explain.PDU {
		return func(data []byte) []explain.PDU { return explain.OfRLC(node.Radio{Format: format}, data) }
	}
	ofPDCP := func(bits int) func([]byte) []explain.PDU {
		return func(data []byte) []explain.PDU { return explain.OfPDCP(node.Radio{PDCPBits: bits}, data, true) }
	}
	ofRRC := func(channel rrc.Channel) func([]byte) []explain.PDU {
		return func(data []byte) []explain.PDU { return []explain.PDU{explain.OfRRC(channel, data)} }
	}
	return map[string]func([]byte) []explain.PDU{
		"mac": explain.OfMAC, "rar": func(data []byte) []explain.PDU { return []explain.PDU{explain.OfResponse(data)} },
		"rlc-am": ofRLC(rlc.AM), "rlc-um5": ofRLC(rlc.UM5), "rlc-um10": ofRLC(rlc.UM10),
		"pdcp-5": ofPDCP(pdcp.Signalling), "pdcp-7": ofPDCP(pdcp.Short), "pdcp-12": ofPDCP(pdcp.Long),
		"mib": ofRRC(rrc.BCH), "sib": ofRRC(rrc.BCCH), "dcch": ofRRC(rrc.DCCH),
	}
}()

func (s *session) meshDecodeCommand() *cobra.Command {
	kind, kinds := "mac", strings.Join(slices.Sorted(maps.Keys(meshKinds)), ", ")
	command := &cobra.Command{
		Use: "decode [--as KIND] HEX", Short: "Explain a PDU, and each PDU within it",
		Long:    "Explain a PDU that is given in hexadecimal, or on standard input for -. It exits 1 if a node would drop it.",
		Example: "  pdtctl mesh decode 3f 01 00 78\n  pdtctl mesh decode --as rlc-am 002200400c01c020",
		Args: func(_ *cobra.Command, args []string) error {
			if kind = strings.ToLower(kind); meshKinds[kind] == nil {
				return errors.New("--as takes one of " + kinds)
			} else if len(args) == 0 {
				return errors.New("give the PDU in hexadecimal")
			}
			return nil
		},
		RunE: failing(func(_ context.Context, args []string) (err error) {
			text := strings.Join(args, " ")
			if text == "-" {
				text, err = textfile.ReadFrom(s.in, "the input")
			}
			data, hexErr := parseHex(text)
			if err = cmp.Or(err, hexErr); err != nil {
				return err
			}
			for _, p := range meshKinds[kind](data) {
				shown := report.FromMesh(p)
				if s.conclude(shown, "%s", shown.Lines()); p.Err != nil && err == nil {
					err = fmt.Errorf("the %s PDU is malformed: %w", strings.ToUpper(p.Layer), p.Err)
				}
			}
			return err
		}),
	}
	command.Flags().StringVar(&kind, "as", kind, "the `KIND` of PDU: "+kinds)
	return command
}

// parseHex takes bytes as Wireshark, a terminal or source code shows them.
func parseHex(text string) ([]byte, error) {
	const limit = 1 << 15
	digits := strings.Join(strings.Fields(strings.NewReplacer("0x", "", `\x`, "", ":", "", ",", "", "-", "").Replace(strings.ToLower(width.Narrow.String(text)))), "")
	data, err := hex.DecodeString(digits)
	switch {
	case err != nil || len(data) == 0:
		return nil, fmt.Errorf("%.20q is not whole bytes in hexadecimal, such as 3f0101", strings.TrimSpace(text))
	case len(data) > limit:
		return nil, fmt.Errorf("a PDU has %d bytes at most", limit)
	}
	return data, nil
}
