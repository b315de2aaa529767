package scenario

import (
	"time"

	"pdtdesk/internal/stack/pdt/numbering"
)

// Step is an action (Do), an event that must come (Expect), or one that must not (Never).
type Step struct {
	origin
	// At is the earliest time of the step, and After a pause before it.
	At    time.Duration `toml:"at"`
	After time.Duration `toml:"after"`

	Who    string `toml:"who"`
	Do     string `toml:"do"`
	Expect string `toml:"expect"`
	Never  string `toml:"never"`

	// From and To are names or numbers.
	From    string            `toml:"from"`
	To      string            `toml:"to"`
	Group   string            `toml:"group"`
	Site    string            `toml:"site"`
	Channel numbering.Channel `toml:"channel"`
	Keys    string            `toml:"keys"`
	Text    string            `toml:"text"`
	Speech  string            `toml:"speech"`
	Reason  string            `toml:"reason"`
	Setting string            `toml:"setting"`
	Value   *int              `toml:"value"`
	Place   *Place            `toml:"place"`
	Allow   []string          `toml:"allow"`
	Deny    []string          `toml:"deny"`
	Seconds time.Duration     `toml:"seconds"` //nolint:staticcheck // named after its key
	Within  time.Duration     `toml:"within"`

	Emergency *bool `toml:"emergency"`
	Encrypted *bool `toml:"encrypted"`
	Broadcast *bool `toml:"broadcast"`
	Priority  int   `toml:"priority"`
	Ring      bool  `toml:"ring"`
	Duplex    bool  `toml:"duplex"`
}

// verb is what an action needs.
type verb struct {
	who Class
	// needs and takes list keys, parted by spaces. In needs, "a|b" is either.
	needs, takes string
	// to is what the key "to" may name, beside a number.
	to Class
}

const (
	users   = IsRadio | IsTerminal
	parties = users | IsGroup
	placed  = IsRadio | IsSite | IsRelay
)

var verbs = map[string]verb{
	"wait":             {who: IsNetwork, needs: "seconds"},
	"settle":           {who: IsNetwork, takes: "within"},
	"await-trainees":   {who: IsNetwork, takes: "within"},
	"next-stage":       {who: IsNetwork},
	"program":          {who: IsNetwork, needs: "to text", to: IsRadio | IsGroup},
	"forge-challenge":  {who: IsNetwork, needs: "to", to: IsRadio},
	"replay-challenge": {who: IsNetwork, needs: "to", to: IsRadio},
	"true-challenge":   {who: IsNetwork, needs: "to", to: IsRadio},

	"switch-on":  {who: placed},
	"switch-off": {who: placed},
	"move":       {who: placed, needs: "place", takes: "seconds"},
	"lose-fix":   {who: placed},
	"find-fix":   {who: placed},
	"position":   {who: IsRadio | IsRelay, needs: "to", to: parties},

	"call":    {who: users, needs: "to", takes: "emergency broadcast priority ring duplex", to: parties},
	"answer":  {who: users},
	"hang-up": {who: users},
	"press":   {who: users},
	"release": {who: users},
	"talk":    {who: users, needs: "seconds"},
	"say":     {who: users, needs: "speech", takes: "seconds"},
	"message": {who: users, needs: "to text", to: parties},
	"beidou":  {who: users, needs: "to text", to: users},
	"status":  {who: users, needs: "to value", to: parties},

	"cut-power": {who: IsRadio},
	"dial":      {who: IsRadio, needs: "keys", takes: "text"},
	"data":      {who: IsRadio, needs: "to text", takes: "emergency priority", to: parties},
	"emergency": {who: IsRadio},
	"include":   {who: IsRadio, needs: "to", to: users},
	"select":    {who: IsRadio, needs: "group"},
	"direct":    {who: IsRadio, needs: "channel"},
	"trunked":   {who: IsRadio},

	"monitor":         {who: IsTerminal, needs: "to|channel", to: IsRadio | IsGroup},
	"stop-monitoring": {who: IsTerminal},
	"interrupt":       {who: IsTerminal, needs: "to|channel", takes: "seconds", to: IsRadio | IsGroup},
	"force-release":   {who: IsTerminal, needs: "to|channel", to: parties},
	"ambient":         {who: IsTerminal, needs: "to", to: IsRadio},
	"stun":            {who: IsTerminal, needs: "to", to: IsRadio},
	"revive":          {who: IsTerminal, needs: "to", to: IsRadio},
	"kill":            {who: IsTerminal, needs: "to", to: IsRadio},
	"regroup":         {who: IsTerminal, needs: "to group", to: IsRadio},
	"ungroup":         {who: IsTerminal, needs: "to group", to: IsRadio},
	"locate":          {who: IsTerminal, needs: "to", to: IsRadio},
	"check":           {who: IsTerminal, needs: "to", to: IsRadio},
	"enrol":           {who: IsTerminal, needs: "to", to: IsRadio},
	"suspend":         {who: IsTerminal, needs: "to", to: IsRadio},
	"set-rights":      {who: IsTerminal, needs: "to allow|deny", to: IsRadio},
	"configure":       {who: IsTerminal, needs: "setting value"},
	"block":           {who: IsTerminal, needs: "site channel"},
	"unblock":         {who: IsTerminal, needs: "site channel"},
	"report":          {who: IsTerminal},

	"cut-link":  {who: IsSite},
	"mend-link": {who: IsSite},
	"jam":       {who: IsSite, needs: "channel"},
	"unjam":     {who: IsSite, takes: "channel"},
	"lose-mast": {who: IsSite, needs: "value"},
	"mend-mast": {who: IsSite},
}

const (
	timingKeys   = "at after who do expect never"
	matchingKeys = "from to site channel text reason value place emergency encrypted broadcast"
)
