package rrc

import "pdtdesk/internal/stack/coding/bits"

const lastNode = MaxNodes - 1

func (m *MIB) layout(f *bits.Fields) {
	emptyExtension(f)
	f.Ranged("bandwidth", 0, len(ResourceBlocks)-1, &m.Bandwidth)
	f.Ranged("systemFrameNumber", 0, 1023, &m.Frame)
	f.Ranged("transmissionMode", 0, 3, &m.Mode)
	f.Ranged("version", 0, 7, &m.Version)
	f.Ranged("currentNodeId", 0, lastNode, &m.Node)
	f.Ranged("totalNodeNum", 1, MaxNodes, &m.Nodes)
	f.Ranged("antennaPortNum", 0, 2, &m.AntennaPorts)
	f.Ranged("txPower", -40, 50, &m.Power)
	f.Ranged("macI", 0, 1023, &m.MACI)
	f.Ranged("sonId", 0, 7, &m.Identity)
}

func (m *SIB1) layout(f *bits.Fields) {
	emptyExtension(f)
	f.Ranged("messageSequenceNumber", 0, 255, &m.Sequence)
	f.Bool("lastSegment", &m.Last)
	f.Ranged("messageSegmentNumber", 0, 63, &m.Segment)
	octets(f, "nodeRouteInfo", &m.Advert)
}

func (m *SIB2) layout(f *bits.Fields) {
	present(f, "occupiedRadioFrameList?", &m.Frames)
	present(f, "nonCriticalExtension?", &m.Added)
	f.Ranged("ssfnCycle", 0, 65535, &m.Cycle)
	f.Ranged("currentNodeId", 0, lastNode, &m.Node)
	f.Ranged("messageSequenceNumber", 0, 255, &m.Sequence)
	f.Bool("currentNodeLeaveIndication", &m.Leaving)
	extensible(f, func() {
		present(f, "leaveTime?", &m.Subnet.LeaveAt)
		f.Ranged("physCellId", 0, 503, &m.Subnet.PCI)
		f.Ranged("subnetFreq", 0, 65535, &m.Subnet.Frequency)
		m.Subnet.LeaveAt.layout(f)
	})
	m.Own.layout(f, "currentNodeAddress")
	m.Master.layout(f, "mainNodeAddress")
	for i := 0; m.Frames != nil && i < MaxNodes; i++ {
		m.Frames[i].layout(f)
	}
	if a := m.Added; a != nil {
		present(f, "parameterChangeInfo?", &a.Change)
		emptyExtension(f)
		f.Ranged("son-Identity", 0, 7, &a.Identity)
		a.Change.layout(f)
	}
}

func (s *Serial) layout(f *bits.Fields, name string) {
	extensible(f, func() { bits.Uint(f, name, 32, s) })
}

func (t *Time) layout(f *bits.Fields) {
	if t != nil {
		f.Ranged("ssfnCycle", 0, 65535, &t.Cycle)
		f.Ranged("ssfn", 0, 10239, &t.Subframe)
	}
}

func (c *Change) layout(f *bits.Fields) {
	if c == nil {
		return
	}
	extensible(f, func() {
		present(f, "freqInfo?", &c.Frequency)
		present(f, "bandwidthInfo?", &c.Bandwidth)
		present(f, "physCellId?", &c.PCI)
		present(f, "activeTime?", &c.At)
		number := func(name string, high int, value *int) {
			if value != nil {
				f.Ranged(name, 0, high, value)
			}
		}
		number("freqInfo", 65535, c.Frequency)
		number("bandwidthInfo", len(ResourceBlocks)-1, c.Bandwidth)
		number("physCellId", 503, c.PCI)
		c.At.layout(f)
	})
}

func (r *Frame) layout(f *bits.Fields) {
	extensible(f, func() {
		present(f, "fixed?", &r.Fixed)
		present(f, "dynamic?", &r.Dynamic)
		if member := r.Fixed; member != nil {
			extensible(f, func() {
				present(f, "parameter?", &member.Rate)
				if f.Ranged("metric", 0, 255, &member.Metric); member.Rate != nil {
					extensible(f, func() { f.Ranged("dataArrivalRate", 0, 65535, member.Rate) })
				}
				bits.Uint(f, "nodeSN", 32, &member.Serial)
			})
		}
		if claim := r.Dynamic; claim != nil {
			extensible(f, func() {
				f.Ranged("nodeId", 0, lastNode, &claim.Node)
				f.Bool("conflictIndication", &claim.Conflict)
			})
		}
	})
}

func (a *Access) layout(f *bits.Fields) {
	a.Accessing.layout(f, "accessingNodeAddress")
	a.Accessed.layout(f, "accessedNodeAddress")
}

func (m *Request) layout(f *bits.Fields) {
	first(f, "criticalExtensionsFuture")
	emptyExtension(f)
	f.Ranged("pre-occupiedRF", 0, lastNode, &m.Frame)
	m.Access.layout(f)
}

func (m *Confirm) layout(f *bits.Fields) {
	first(f, "criticalExtensionsFuture")
	first(f, "spare")
	emptyExtension(f)
	f.Ranged("occupiedRF", 0, lastNode, &m.Frame)
	m.Access.layout(f)
}

func (m *Reject) layout(f *bits.Fields) {
	first(f, "criticalExtensionsFuture")
	first(f, "spare")
	emptyExtension(f)
	m.Access.layout(f)
	f.Ranged("rejectCause", 0, 7, &m.Cause)
}

func (m *Reconfigure) layout(f *bits.Fields) {
	first(f, "criticalExtensionsFuture")
	emptyExtension(f)
	m.Change.layout(f)
}
