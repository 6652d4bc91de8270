package shell

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// command builds the command line itself: cmd.exe does not follow the quoting
// rules that package exec applies.
// With /D, cmd.exe does not run the registry's AutoRun, whose output would come first.
func command(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("COMSPEC"), "cmd.exe"))
	cmd.Env = Environ()
	if line != "" {
		cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(cmd.Path) + ` /D /S /C "` + line + `"`}
	}
	return cmd
}

// Interactive returns the user's own shell, running line if that is not empty.
func Interactive(line string) *exec.Cmd { return command(context.Background(), line) }

// Detach keeps a command from getting the console's Ctrl-C.
func Detach(cmd *exec.Cmd) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.CreationFlags |= syscall.CREATE_NEW_PROCESS_GROUP
}

var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

// Start starts a command that has been through Detach, in a job of its own. Its
// children then end when it does or is cancelled, and when this program does.
func Start(cmd *exec.Cmd) error {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		cmd.SysProcAttr.CreationFlags |= windows.CREATE_SUSPENDED // or a child might be born outside the job
		err = cmd.Start()
	}
	if err != nil {
		_ = windows.CloseHandle(job)
		return err
	}
	const access = windows.PROCESS_SET_QUOTA | windows.PROCESS_TERMINATE | windows.PROCESS_SUSPEND_RESUME |
		windows.SYNCHRONIZE
	process, err := windows.OpenProcess(access, false, uint32(cmd.Process.Pid))
	if err != nil {
		_, _, _ = windows.CloseHandle(job), cmd.Process.Kill(), cmd.Wait()
		return err
	}
	_ = windows.AssignProcessToJobObject(job, process) // the command works without
	_, _, _ = resumeProcess.Call(uintptr(process))
	go func() {
		_, _ = windows.WaitForSingleObject(process, windows.INFINITE)
		_, _ = windows.CloseHandle(process), windows.CloseHandle(job)
	}()
	return nil
}
