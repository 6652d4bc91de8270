#!/usr/bin/env python3
"""An emulated Linux board on a line of 115,200 baud.

    board.py KERNEL BUSYBOX              prints the port of its console, and runs until Ctrl-C
    board.py KERNEL BUSYBOX NEW OLD      times two builds of gotelnet on it, and prints the ratios

It needs qemu-system-x86 and cpio. KERNEL is the vmlinuz of Debian's linux-image-cloud-amd64, and BUSYBOX
comes from busybox-static. The user is root, with no password. SIGUSR1 presses the reset button.
"""
import base64
import os
import random
import shutil
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

BYTES_PER_SECOND = 11520
FILES = {
    "init": "#!/bin/busybox sh\n/bin/busybox --install -s /bin\n"
    "mount -t proc p /proc; mount -t sysfs s /sys; mount -t devtmpfs d /dev\nexec init\n",
    "etc/inittab": "ttyS0::respawn:/bin/getty -L 0 ttyS0 vt100\n",
    "etc/passwd": "root::0:0::/tmp:/bin/sh\n",
    "etc/group": "root::0:\n",
}


def make_initramfs(folder: Path, busybox: str) -> Path:
    root = folder / "root"
    for name in "bin etc proc sys dev tmp".split():
        (root / name).mkdir(parents=True)
    shutil.copy(busybox, root / "bin/busybox")
    for name, text in FILES.items():
        (root / name).write_text(text)
        (root / name).chmod(0o755)
    subprocess.run("find . | cpio --quiet -o -H newc >../initramfs", shell=True, cwd=root, check=True)
    return folder / "initramfs"


class Line:
    """Joins one caller at a time to the serial port. What the board prints between callers is lost."""

    def __init__(self, serial: socket.socket) -> None:
        self.serial = serial
        self.caller: socket.socket | None = None
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        for work in self.accept, lambda: self.carry(serial, down=True):
            threading.Thread(target=work, daemon=True).start()

    def accept(self) -> None:
        while True:
            self.caller = self.listener.accept()[0]
            self.caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.carry(self.caller, down=False)
            self.caller.close()

    def carry(self, source: socket.socket, down: bool) -> None:
        due = 0.0
        while True:
            try:
                data = source.recv(64)
                if not data:
                    return
                due = max(due, time.monotonic() - 0.002) + len(data) / BYTES_PER_SECOND
                time.sleep(max(due - time.monotonic(), 0))
                if to := self.caller if down else self.serial:
                    to.sendall(data)
            except OSError:
                if not down:
                    return


def await_text(conn: socket.socket, text: bytes) -> None:
    seen = b""
    while text not in seen:
        seen = seen[-100:] + conn.recv(4096)


def time_typing(port: int, data: bytes) -> float:
    with socket.create_connection(("127.0.0.1", port), timeout=120) as conn:
        began = time.monotonic()
        conn.sendall(b"stty -echo; echo g''o; base64 -d >typed; stty echo; echo do''ne\r")
        await_text(conn, b"go\r")
        conn.sendall(base64.encodebytes(data) + b"\x04")
        await_text(conn, b"done\r")
        return time.monotonic() - began


def time_job(program: str, port: int, *args: str) -> float:
    began = time.monotonic()
    subprocess.run([program, "-l", "root", "--enter", "cr", *args, "127.0.0.1", str(port)],
                   check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return time.monotonic() - began


def compare(port: int, folder: Path, new: str, old: str) -> None:
    with socket.create_connection(("127.0.0.1", port), timeout=120) as conn:
        await_text(conn, b"login: ")
    time_job(new, port, "--run", "true")
    job = ["--shell"] + [word for n in range(30) for word in ("--run", f"echo {n}")]
    pairs = [(time_job(new, port, *job), time_job(old, port, *job)) for _ in range(3)]
    ours, theirs = (statistics.median(times) for times in zip(*pairs))
    print(f"30 commands: {ours:.1f} s, {ours / theirs:.2f} times the old build's", flush=True)
    data = random.Random(1).randbytes(200_000)
    (folder / "data").write_bytes(data)
    ours, typing = time_job(new, port, "--put", f"{folder}/data=put"), time_typing(port, data)
    print(f"--put of 200 KB: {ours:.1f} s, {ours / typing:.2f} times typing it into base64 -d")


def main(kernel: str, busybox: str, *builds: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, theirs = socket.socketpair()
        qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-m", "256", "-display", "none", "-nic", "none", "-monitor", "stdio",
             "-kernel", kernel, "-initrd", make_initramfs(folder, busybox), "-append", "console=ttyS0",
             "-chardev", f"socket,id=line,fd={theirs.fileno()}", "-serial", "chardev:line"],
            pass_fds=[theirs.fileno()], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
        monitor = qemu.stdin
        assert monitor
        signal.signal(signal.SIGUSR1, lambda *_: os.write(monitor.fileno(), b"system_reset\n"))
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        try:
            port = Line(ours).port
            if builds:
                compare(port, folder, *builds)
            else:
                print(port, flush=True)
                qemu.wait()
        finally:
            qemu.kill()


if __name__ == "__main__":
    main(*sys.argv[1:])
