package spectrum

// Record calls f, and then gives keep the changes that f made to the network, in an order in which
// equipment can carry them out. If f or keep returns an error or panics, the changes are rolled back.
// So keep can store them before they count. [Network.Replay] makes the same changes on another network.
//
// The slice is the network's own, and holds only until keep returns. The function keep must not
// change the network. Calls of Record may nest, with each other and with [Network.Atomically].
func (n *Network) Record(f func() error, keep func([]Change) error) error {
	if !n.isMade() {
		return errNotMade
	}
	if f == nil || keep == nil {
		return errNilFunction
	}
	l := n.ledger
	mark := l.begin()
	l.log.recordings++
	succeeded := false
	defer func() {
		l.log.recordings--
		l.end(mark, succeeded)
	}()

	if err := f(); err != nil {
		return err
	}
	// Channels are worked out only now, because a search takes most of its changes back.
	changes := l.log.changes[mark.changes:]
	for i := range changes {
		l.addChannels(&changes[i].Before)
		l.addChannels(&changes[i].After)
	}
	if err := keep(changes); err != nil {
		return err
	}
	succeeded = true
	return nil
}

func (v *View) addChannels(s *LightpathState) {
	if s.ID == 0 || s.Failed {
		return
	}
	s.Channel, _ = v.Channel(s.Block) // The zero Channel stands for the error.
	if s.Converted() {
		s.HopChannels = make([]Channel, s.Path.Hops())
		for hop := range s.HopChannels {
			s.HopChannels[hop], _ = v.Channel(s.BlockAt(hop))
		}
	}
}

func (l *ledger) isRecording() bool { return l.log.recordings > 0 }

// stateOf returns the state of a lightpath but for its channels. It is zero if there is no such lightpath.
func (v *View) stateOf(id LightpathID) LightpathState {
	lp := v.liveOrFailed(id)
	if lp == nil {
		return LightpathState{}
	}
	return LightpathState{Lightpath: *lp, Service: v.serviceOf(id), Failed: v.hasFailed(id)}
}

// note adds a change that concerns no lightpath to the recording, if there is one.
func (l *ledger) note(c *Change) {
	if l.isRecording() {
		l.log.changes = append(l.log.changes, *c)
	}
}

// noteNew adds the set-up of a new lightpath to the recording, if there is one.
func (l *ledger) noteNew(id LightpathID) {
	if l.isRecording() {
		l.note(&Change{Kind: LightpathSetUp, After: l.stateOf(id)})
	}
}

// noting calls change, which changes one lightpath and no other. It adds that to the recording, if
// there is one.
func (l *ledger) noting(kind ChangeKind, id LightpathID, change func()) {
	if !l.isRecording() {
		change()
		return
	}
	before := l.stateOf(id)
	change()
	l.note(&Change{Kind: kind, Before: before, After: l.stateOf(id)})
}

// moveAndNote is move, and adds what the move did to the recording. That may include new parts or
// constraints for the other lightpaths of its service.
func (l *ledger) moveAndNote(m *Move) error {
	member := m.ID
	if m.Kind == SetUp && m.Detour != nil {
		member = m.Detour.Service
	}
	var others []LightpathState
	for lp := range l.serviceParts(member) {
		if lp.ID != m.ID {
			others = append(others, l.stateOf(lp.ID))
		}
	}
	c := Change{Before: l.stateOf(m.ID), FirstHop: m.FirstHop, EndHop: m.EndHop}

	if err := l.move(m); err != nil {
		return err
	}
	c.After = l.stateOf(m.ID)
	c.Kind = m.Kind.result()
	if c.Kind == LightpathRetuned && hasSameSignal(&c.Before.Lightpath, &c.After.Lightpath) {
		c.Kind = LightpathAmended
	}
	l.note(&c)
	for _, before := range others {
		if after := l.stateOf(before.ID); after.Part != before.Part || after.Request != before.Request {
			l.note(&Change{Kind: LightpathAmended, Before: before, After: after})
		}
	}
	return nil
}

// result returns the kind of change that a kind of move makes.
func (k MoveKind) result() ChangeKind {
	return [...]ChangeKind{
		Shift: LightpathShifted, Convert: LightpathConverted, Reroute: LightpathRerouted,
		Resize: LightpathRetuned, SetUp: LightpathSetUp, TearDown: LightpathReleased,
	}[k]
}

// hasSameSignal reports whether equipment would be set alike for two states of a lightpath. It leaves
// out a mode's reach and Index, which may differ between machines and releases.
func hasSameSignal(a, b *Lightpath) bool {
	samePlace := a.Path.Equal(b.Path) && a.Cores == b.Cores && a.Block == b.Block
	sameConversions := a.Conversions == b.Conversions || a.Conversions.Equal(b.Conversions) // the first test is only quicker
	sameMode := a.Mode.Name == b.Mode.Name && a.Mode.Slots == b.Mode.Slots
	sameRate := a.Request.Gbps == b.Request.Gbps && a.Request.Slots == b.Request.Slots
	return samePlace && sameConversions && sameMode && sameRate
}
