package text

// These show that a device has restarted.
var (
	// BootText comes only from firmware, a boot loader, or a kernel that is starting or has stopped.
	// It may follow output that the restart has cut short.
	BootText = newShape(
		`U-Boot (SPL |TPL )?\d+\.\d`, `\bauto-?boot\b.*\d`, `(barebox|coreboot|RedBoot|OpenSBI|SeaBIOS)[ -]\(?(version |v)?\d`,
		`GNU GRUB +version`, `\bBL[12]: `, `(Starting kernel|Uncompressing Linux|Booting Linux|Booting from)[ .]`,
		`Linux version \d`, `\[ +0\.000000\] `, `reboot: Restarting system`,
	)
	GettyPrompt      = newShape(`(^|\s)login: *$`)
	BootLoaderPrompt = newShape(`^([\w-]*=>|(u-?boot|barebox|grub|redboot|cfe)\b[^#$>]*[>#]) *$`)
	// MayBeBootLoader is a prompt with neither a user nor a path.
	MayBeBootLoader = newShape(`^([\w .()=-]*[\w=)] ?>+|[A-Za-z]\w* #|\w*boot\w*#) ?$`)
)
