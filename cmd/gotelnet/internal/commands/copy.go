package commands

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// filePair is where a file comes from, and where it goes.
type filePair struct{ from, to string }

// filePairs returns each way to read FROM=TO. Either name may hold an equals sign, so the first FROM
// that exists counts.
func filePairs(text string) (all []filePair) {
	for i := 1; i < len(text)-1; i++ {
		if text[i] == '=' {
			all = append(all, filePair{text[:i], text[i+1:]})
		}
	}
	return all
}

// Puts returns the step for --put LOCAL=REMOTE.
func Puts(text string) Step { return copies("put", text, filePairs(text), put) }

// Gets returns the step for --get REMOTE=LOCAL.
func Gets(text string) Step { return gets(text, filePairs(text)) }

func gets(written string, all []filePair) Step {
	step := copies("get", written, all, get)
	step.fetches = all
	return step
}

// MayFetchInto reports whether the step is a get that may write to a file, however its names are read.
func (s Step) MayFetchInto(file string) bool {
	return slices.ContainsFunc(s.fetches, func(r filePair) bool { return record.SameTarget(r.localTarget(), file) })
}

// localTarget returns the file that a get writes.
func (r filePair) localTarget() string {
	if info, err := os.Stat(r.to); err == nil && info.IsDir() {
		return filepath.Join(r.to, path.Base(r.from))
	}
	return r.to
}

func parseCopy(c *Command, line words.Line) (Step, error) {
	if line.Len() != 2 {
		return Step{}, cmp.Or(line.Err, usage(c.Name, c.Args))
	}
	from, badFrom := words.Expand(line.Word(0), words.KeepEscapes, words.AsIs)
	to, badTo := words.Expand(line.Word(1), words.KeepEscapes, words.AsIs)
	if c.Name == "get" {
		to, err := settings.ExpandHome(to)
		return gets(line.Word(0), []filePair{{from, to}}), cmp.Or(badFrom, badTo, err)
	}
	from, err := settings.ExpandHome(from)
	return copies(c.Name, line.Word(0), []filePair{{from, to}}, put), cmp.Or(badFrom, badTo, err)
}

func copies(verb, written string, all []filePair, copyFile func(deviceEnv, worker.Remote, filePair) error) Step {
	step := waits(func(common *Env) Task {
		env := common.forDevice()
		o := env.deviceOptions()
		o.Shell = true
		meter := meter{env: common, name: verb + " " + strconv.Quote(written)}
		work := env.Device.Copy(o, meter.name, func(c worker.Remote) (err error) {
			c.Progress = meter.show
			defer meter.end()
			for _, r := range all {
				err = copyFile(env, c, r)
				if !errors.Is(err, worker.ErrNoFile) {
					break
				}
			}
			return err
		})
		return func(ctx context.Context) error {
			err := work(ctx)
			if err == nil || ctx.Err() != nil {
				return err
			}
			return env.runFailed(err, nil)
		}
	})
	step.usesDevice, step.mutes = true, true
	return step
}

func put(_ deviceEnv, c worker.Remote, r filePair) error {
	info, err := os.Stat(r.from)
	switch {
	case os.IsNotExist(err):
		return worker.ErrNoFile
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("not a regular file")
	}
	file, err := os.Open(r.from)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	// A small file may be one of the kernel's, whose size is made up.
	const small = 1 << 20
	content := io.NewSectionReader(file, 0, info.Size())
	if info.Size() <= small {
		whole, err := io.ReadAll(file)
		if err != nil {
			return err
		}
		content = io.NewSectionReader(bytes.NewReader(whole), 0, int64(len(whole)))
	}
	mode := info.Mode()
	if runtime.GOOS == "windows" && startsLikeProgram(content) { // No file there has a mode that says so.
		mode |= 0o111
	}
	return c.Put(worker.Source{Content: content, Name: info.Name(), Mode: mode}, r.to)
}

// startsLikeProgram reports whether a Unix kernel could run a file: a script, or an ELF binary.
func startsLikeProgram(content io.ReaderAt) bool {
	start := make([]byte, 4)
	_, _ = content.ReadAt(start, 0) // The copy meets any failure too.
	return bytes.HasPrefix(start, []byte("#!")) || string(start) == "\x7fELF"
}

func get(env deviceEnv, c worker.Remote, r filePair) error {
	var file *record.Replacement
	err := c.Get(r.from, func(executable bool) (_ io.Writer, err error) {
		if file, err = env.Files.Replace(r.localTarget()); err == nil {
			file.SetExecutable(executable)
		}
		return file, err
	})
	if err != nil {
		return err
	}
	return file.Commit()
}

// meter shows the progress of a copy, if stderr is a terminal.
type meter struct {
	env   *Env
	name  string
	shown string
}

func (m *meter) show(done, total int64) {
	percent := min(100*done/max(total, 1), 100)
	text := fmt.Sprintf("\r%.50s: %3d%% of %d KiB", report.OneLine(m.name), percent, (total+1023)>>10)
	if text != m.shown && m.env.Terminal.ShowsErrors() {
		m.shown = text
		_, _ = io.WriteString(m.env.Print.ChildStderr(), text) // The copy must not fail for this.
	}
}

func (m *meter) end() {
	if m.shown != "" {
		_, _ = io.WriteString(m.env.Print.ChildStderr(), "\n")
	}
}
