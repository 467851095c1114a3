package linesystem

// A public type that is defined as one of these has no fields that a user could come to depend on.
// eon's own packages convert a pointer to it, and so reach its content.
type (
	// SealedChain holds a [Chain].
	SealedChain struct{ content Chain }
	// SealedEquipment holds an [Equipment].
	SealedEquipment struct{ content Equipment }
)

// Sealed returns a sealed copy of the chain.
func (c Chain) Sealed() *SealedChain { return &SealedChain{c} }

// Content returns the chain, which is not a copy.
func (s *SealedChain) Content() *Chain { return &s.content }

// Content returns the equipment, which is not a copy.
func (s *SealedEquipment) Content() *Equipment { return &s.content }
