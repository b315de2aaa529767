package desk

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/beidou/sky"
)

// TerminalPage is the address of the BeiDou screen's set-up.
const TerminalPage = "terminal"

// cardPrefixes go before a card in the address of Messages or the Map: a real one's, and a drill's.
var cardPrefixes = map[bool]string{false: "beidou:", true: "beidou-sim:"}

// CardKeys returns the address of a BeiDou peer.
func CardKeys(p post.Peer) string { return cardPrefixes[p.Simulated] + p.Address }

// CardAt undoes CardKeys.
func CardAt(keys string) (post.Peer, bool) {
	for simulated, prefix := range cardPrefixes {
		if digits, ok := strings.CutPrefix(keys, prefix); ok {
			card, err := beidou.ParseAddress(digits)
			return post.CardPeer(card, simulated), err == nil || digits == "0"
		}
	}
	return post.Peer{}, false
}

// CardPeer returns a card as the terminal would reach it. With no terminal it is a real one.
func (d *Desk) CardPeer(card beidou.Address) post.Peer {
	s := d.Console.Satellite.State()
	return post.CardPeer(card, s.Terminal != nil && s.Simulated)
}

// Cards lists whom BeiDou reaches: an emulated service's users, and the contacts.
func (d *Desk) Cards() (cards []post.Peer) {
	seen := map[beidou.Address]bool{0: true}
	add := func(card beidou.Address) {
		if !seen[card] {
			cards, seen[card] = append(cards, post.CardPeer(card, false)), true
		}
	}
	drill := d.CardPeer(0).Simulated
	if drill {
		seen[sky.Own] = true
		if e := d.Emulation(); e != nil {
			for i := range e.Scenario.Radios {
				if r := &e.Scenario.Radios[i]; d.Vacant(r) || d.Class.Guest != nil && r.Name == e.Scenario.Operator {
					seen[beidou.Address(r.Card)] = true
				}
			}
			for _, u := range e.Scenario.Users() {
				add(beidou.Address(u.Card))
			}
		}
		for _, card := range []beidou.Address{sky.Echo, sky.Away, sky.Boat, sky.Team} {
			add(card)
		}
	}
	for _, c := range d.Book.All() {
		add(c.BeiDou())
	}
	for i := range cards {
		cards[i].Simulated = drill
	}
	return cards
}

// PeerName names the other end of a conversation, on either bearer.
func (d *Desk) PeerName(p post.Peer) string {
	if p.Bearer != post.BeiDou {
		return d.NameIn(p.Simulated, post.AddressOf(p.Address), p.Group)
	}
	card := post.CardOf(&post.Message{Peer: p})
	if card == 0 {
		return words.T("BeiDou service")
	}
	name := d.Book.CardName(card)
	if e := d.Emulation(); name == "" && p.Simulated && e != nil {
		users := e.Scenario.Users()
		if i := slices.IndexFunc(users, func(u *scenario.User) bool { return beidou.Address(u.Card) == card }); i >= 0 {
			name = d.Cast().Of(users[i].Name)
		}
	}
	if name == "" && p.Simulated {
		name = map[beidou.Address]string{sky.Echo: words.T("Echo terminal"), sky.Away: words.T("Absent terminal")}[card]
	}
	return cmp.Or(name, p.Address)
}

// ConfigureBeiDou applies the settings of BeiDou, and keeps them.
func (d *Desk) ConfigureBeiDou() {
	d.Console.ConfigureBeiDou(d.Settings.BeiDou)
	d.SaveSettings()
}

// ConfigurePosition applies and keeps some settings, unless they are wrong.
func (d *Desk) ConfigurePosition(s settings.Position) error {
	err := d.Console.ConfigurePosition(s)
	if err == nil && s != d.Settings.Position {
		d.Settings.Position = s
		d.SaveSettings()
	}
	return err
}

// TerminalObstacle tells why no terminal can reach a peer, if so.
func (d *Desk) TerminalObstacle(p post.Peer) string {
	switch s := d.Console.Satellite.State(); {
	case s.Terminal == nil:
		return words.T("No BeiDou terminal")
	case !s.Ready:
		return words.T("The BeiDou terminal does not answer")
	case s.Simulated == p.Simulated:
		return ""
	case p.Simulated:
		return words.T("This is a drill's, and needs an emulated terminal")
	default:
		return words.T("This is real, and needs a real terminal")
	}
}

// Countdown tells how long it is until BeiDou takes the next message, or is empty where it would now.
func (d *Desk) Countdown() string {
	if wait := d.Console.Satellite.State().Wait; wait > 0 {
		return words.F("Next send in %d s", int(math.Ceil(wait.Seconds())))
	}
	return ""
}
