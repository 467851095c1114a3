package main

import (
	"os"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

const briefly = "-strategy ksp-ff -load 1 -requests 10 -reps 2 -warmup 0 "

func TestAnOutputMayNotBeAnotherFileOfTheRun(t *testing.T) {
	t.Chdir(t.TempDir())
	tn.OK(t, os.MkdirAll("dir/sub", 0o777))
	files := map[string]string{
		"t.csv": "from,to,km\na,b,100\n", "f.csv": "name,gbps,slots,reach\nx,100,4,120\n", "x.svg": "mine",
		"dir/s.json": `{"topology": "../t.csv"}`, "dir/own.json": `{"topology": "nsfnet", "decisions": "own.json"}`,
	}
	for name, text := range files {
		tn.OK(t, os.WriteFile(name, []byte(text), 0o666))
	}
	tn.OK(t, os.Link("t.csv", "hard"))
	for link, target := range map[string]string{"soft": "t.csv", "dir/dangling": "../new", "linked": "dir/sub"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	before := len(tn.Must(os.ReadDir(".")))
	for args, victim := range map[string]string{
		"-topology t.csv -write-trace t.csv": "-topology", "-topology t.csv -decisions hard": "-topology",
		"-topology soft -out ./t.csv": "-topology", "-topology t.csv -write-trace soft": "-topology",
		"-scenario dir/s.json -write-trace t.csv": "-topology", "-scenario dir/own.json": "-scenario",
		"-routes x.svg -plot x.svg": "-routes", "-matrix x.svg -plot-map x.svg": "-matrix",
		"-trace x.svg -decisions x.svg": "-trace", "-formats f.csv -out f.csv": "-formats",
		"-out new -write-trace new": "-out", "-out new -decisions dir/dangling": "-out",
		"-out dir/sub/new -decisions linked/new": "-out", "-out dir/new -decisions linked/../new": "-out",
		"-plot new.svg -plot-map new.svg": "-plot",
	} {
		_, err := compare(t, briefly+args)
		tn.Names(t, err, "would overwrite the file of "+victim+" ")
	}
	_, err := compare(t, "-merge x.svg -plot x.svg")
	tn.Names(t, err, "would overwrite the file of -merge")
	for name, text := range files {
		tn.Equal(t, name, string(tn.Must(os.ReadFile(name))), text)
	}
	tn.Equal(t, "files", len(tn.Must(os.ReadDir("."))), before)
}

func TestDevicesAndBuiltInNamesClashWithNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	tn.Must(compare(t, briefly+"-write-trace "+os.DevNull+" -decisions "+os.DevNull))
	tn.Must(compare(t, briefly+"-topology usnet -write-trace usnet -out fasa-nsfnet"))
}
