package worker

import "fmt"

// maxPromptLine is the longest line that is typed at a prompt. OpenWrt's shell can edit 512 bytes.
const maxPromptLine = 500

// Folder returns the path of the worker's folder, or "" if the user's shell is there too.
func (c Remote) Folder() (string, error) {
	return c.ask(inWorker(`[ "$PWD" = "$_first_folder" ] || printf %s "$PWD"`))
}

// BootID returns what tells one boot of Linux from the next, or "".
func (c Remote) BootID() (string, error) {
	return c.ask(`cat /proc/sys/kernel/random/boot_id 2>/dev/null || :`)
}

// NoFolder is the line that the command from ChangeFolder prints if it fails.
const NoFolder = "cd failed"

// ChangeFolder returns the command line that takes the user's shell to a folder.
func ChangeFolder(path string) (string, error) {
	line := ` cd "$(printf '` + escape(path) + `')" || echo ` + NoFolder
	if len(line) > maxPromptLine {
		return "", fmt.Errorf("the path of the folder %.40q... is too long to type at the prompt", path)
	}
	return line, nil
}
