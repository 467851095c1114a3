package main

import "testing"

func TestAChannelThatIsNotFilledIsWarnedOf(t *testing.T) {
	want := outcome{printed: "2 of 2", warnings: `may take the rest of it, in request(s): "second"`}
	runJob(t, channelKeys(0, 8)).check(t, "one carrier in room for two", want)
	runJob(t, channelKeys(0, 8)+`, "path_bandwidth": 200e9`).check(t, "two carriers", outcome{printed: "2 of 2"})
}

func TestAJobThatOutgrowsTheDefaultGridIsToldOfSlots(t *testing.T) {
	const eightyCarriers = `"spacing": 50e9, "path_bandwidth": 8000e9`
	runJob(t, eightyCarriers).check(t, "by default", outcome{printed: "1 of 2", warnings: "give -slots 384"})
	runJob(t, eightyCarriers, "-slots", "300").check(t, "by choice", outcome{printed: "1 of 2"})
	runJob(t, eightyCarriers, "-slots", "384").check(t, "as advised", outcome{printed: "2 of 2"})
}
