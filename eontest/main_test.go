package eontest_test

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestMain(m *testing.M) { tn.RunCollectingRarely(m) }
