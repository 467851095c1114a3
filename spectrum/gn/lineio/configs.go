package lineio

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// amplifierConfig is what is read of the second file that a type of amplifier may name.
type amplifierConfig struct {
	// band is zero if the file gives none.
	band        linesystem.Band
	noiseFigure []float64
	hasRipple   bool
}

// amplifierConfigs finds those files, and reads each only once.
type amplifierConfigs struct {
	// folder is where the equipment lies. It is empty if the equipment does not come from a file.
	folder string
	// inline has the configs that a request to GNPy carries within itself.
	inline []*tree.Value
	read   map[string]*amplifierConfig // nil for a file that is not there
	notes  *linesystem.Notes
}

// folderOf returns the folder of a reader that is a regular file, or "".
func folderOf(r io.Reader) string {
	file, isFile := r.(*os.File)
	if !isFile {
		return ""
	}
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return filepath.Dir(file.Name())
}

// find returns the config with a name, and whether there is one.
func (c *amplifierConfigs) find(name string) (amplifierConfig, bool) {
	if name == "" {
		return amplifierConfig{}, false
	}
	config, isKnown := c.read[name]
	if !isKnown && len(c.read) < maxAmplifierTypes {
		if root := c.open(name); root != nil {
			config = c.parse(root, name)
		}
		c.read[name] = config
	}
	if config == nil {
		return amplifierConfig{}, false
	}
	return *config, true
}

// open returns the content of a config, or nil. It takes no file from outside the equipment's folder.
func (c *amplifierConfigs) open(name string) *tree.Value {
	for _, v := range c.inline {
		if v.Get("name").String() == name {
			return v
		}
	}
	path := filepath.Join(c.folder, name)
	if c.folder == "" || !filepath.IsLocal(name) {
		return nil
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	text, err := textfile.ReadAll(file)
	if err != nil {
		return nil
	}
	root, err := tree.ParseJSON(text)
	if err != nil {
		c.notes.Add("the file of an amplifier is not valid JSON, and is ignored", name)
		return nil
	}
	return root
}

func (c *amplifierConfigs) parse(root *tree.Value, name string) *amplifierConfig {
	if wrapped := root.Get("edfa-config"); wrapped != nil {
		root = wrapped
	}
	isNotZero := func(v *tree.Value) bool {
		x, _, _ := v.Number()
		return x != 0
	}
	return &amplifierConfig{
		band:        gnpyfile.NewObject(root, name, c.notes).Band(linesystem.Band{}),
		noiseFigure: polynomial(root.Get("nf_fit_coeff")),
		hasRipple:   slices.ContainsFunc(slices.Concat(root.Get("gain_ripple").Items(), root.Get("nf_ripple").Items()), isNotZero),
	}
}

// withoutPrefix drops the name of a module, which the YANG form puts before some values.
func withoutPrefix(text string) string { return text[strings.LastIndexByte(text, ':')+1:] }
