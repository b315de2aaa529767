package mesh

import (
	"cmp"
	"image/color"

	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
)

func problemText(kind node.Kind) string {
	switch kind {
	case node.Full:
		return words.T("Cannot join: the subnet has 32 nodes")
	case node.WrongKey:
		return words.T("Hears a subnet with another key")
	case node.OtherIdentity:
		return words.T("Hears a subnet with another identity")
	}
	return ""
}

// describeEvent gives no text for what the screen shows in another way.
func describeEvent(e node.Event) happening {
	peer := nameOf(e.Peer)
	h := happening{node: e.Node, notable: true}
	switch e.Kind {
	case node.Deployed:
		h.text = words.T("Found no subnet, and started one")
	case node.Joined:
		h.text = words.T("Joined the subnet")
	case node.Elected:
		h.text = words.T("Was elected master")
	case node.SwitchedOff:
		h.text = words.T("Switched off")
	case node.Removed:
		h.text = words.F("Released the frame of %s", peer)
	case node.Merging:
		h.text = words.T("Left, to join another subnet")
	case node.SubnetFound:
		h.text = words.T("Found a subnet to merge into")
	case node.Admitted:
		h.text, h.notable = words.F("Admitted %s", peer), false
	case node.Changed:
		h.text, h.notable = words.T("Took the new parameters"), false
	case node.NeighbourFound:
		h.text, h.notable = words.F("New neighbour: %s", peer), false
	case node.NeighbourLost:
		h.text, h.notable = words.F("Lost its neighbour %s", peer), false
	case node.LinkReset:
		h.text, h.notable = words.F("Reset its link to %s", peer), false
	case node.AccessFailed, node.Rejected:
		h.text, h.notable = words.T("Was not admitted, and tries again"), false
	default:
		h.bad, h.text = true, cmp.Or(problemText(e.Kind), map[node.Kind]string{
			node.Alone: words.T("Has no neighbour left"), node.Released: words.T("Lost its frame"),
			node.IntegrityFailed: words.T("Refused a message that failed its integrity check"), node.ChangeFailed: words.T("The master did not change the parameters"),
		}[e.Kind])
	}
	return h
}

func describeRole(s *meshsim.Station, view *node.Status) (string, color.RGBA) {
	switch c := &look.Colours; {
	case view.Members == 1 && view.Problem != "":
		return words.Join("! "+problemText(view.Problem), words.T("Master node")), c.Bad
	case view.State == node.Connected && view.Master == s.Serial:
		return words.T("Master node"), c.Good
	case view.State == node.Connected:
		return words.T("Member node"), c.Text
	case view.State == node.Off && s.Waits:
		return words.T("Off, until the subnet reaches it"), c.Muted
	case view.State == node.Off:
		return words.T("Switched off"), c.Muted
	case view.Problem != "":
		return "! " + problemText(view.Problem), c.Bad
	case view.State == node.Joining:
		return words.T("Joining a subnet"), c.Warning
	default:
		return words.T("Searching for a subnet"), c.Warning
	}
}

func bandwidthName(index int) string {
	return [len(rrc.ResourceBlocks)]string{"1.4 MHz", "3 MHz", "5 MHz", "10 MHz", "15 MHz", "20 MHz"}[index]
}

func layoutName(layout meshsim.Layout) string {
	return map[meshsim.Layout]string{meshsim.Grid: words.Either("Grid", "网格"), meshsim.Chain: words.Either("Chain", "链状"), meshsim.Cluster: words.Either("Cluster", "密集")}[layout]
}
