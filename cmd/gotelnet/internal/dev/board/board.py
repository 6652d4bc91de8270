#!/usr/bin/env python3
"""An emulated Linux board, with a line of 115,200 baud and a telnetd of its own.

    board.py KERNEL BUSYBOX                    prints the ports of its console and its telnetd, and runs until Ctrl-C
    board.py KERNEL BUSYBOX --u-boot ROM       the same, but it starts in U-Boot
    board.py KERNEL BUSYBOX --compare NEW OLD  times two builds of gotelnet on it, and prints the ratios

It needs qemu-system-x86 and cpio. KERNEL is the vmlinuz of Debian's linux-image-cloud-amd64, in the unpacked
package. BUSYBOX comes from busybox-static, and ROM is qemu-x86/u-boot.rom from u-boot-qemu. The user is root,
with no password. SIGUSR1 presses the reset button.
"""
import argparse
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
    "mount -t proc p /proc; mount -t sysfs s /sys; mount -t devtmpfs d /dev\n"
    "mkdir /dev/pts; mount -t devpts t /dev/pts\n"
    "for module in /modules/*; do insmod $module; done\nifconfig eth0 10.0.2.15\nexec init\n",
    "etc/inittab": "ttyS0::respawn:/bin/getty -L 0 ttyS0 vt100\n::respawn:/bin/telnetd -F\n",
    "etc/passwd": "root::0:0::/tmp:/bin/sh\n",
    "etc/group": "root::0:\n",
}
# The network card needs these, in this order.
MODULES = "virtio_ring virtio virtio_pci_legacy_dev virtio_pci_modern_dev virtio_pci failover net_failover virtio_net".split()


def make_initramfs(folder: Path, kernel: Path, busybox: Path) -> Path:
    root = folder / "root"
    for name in "bin etc proc sys dev tmp modules".split():
        (root / name).mkdir(parents=True)
    shutil.copy(busybox, root / "bin/busybox")
    for number, name in enumerate(MODULES):
        for module in (kernel.parent.parent / "lib/modules").rglob(f"{name}.ko"):
            shutil.copy(module, root / f"modules/{number}.ko")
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


def time_job(program: str, port: int, *args: str) -> float:
    began = time.monotonic()
    subprocess.run([program, "-l", "root", "--enter", "cr", *args, "127.0.0.1", str(port)],
                   check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    return time.monotonic() - began


def report(work: str, port: int, builds: list[str], *args: str) -> None:
    rounds = [[time_job(build, port, *args) for build in builds] for _ in range(3)]
    ours, theirs = (statistics.median(times) for times in zip(*rounds))
    print(f"{work}: {ours:.1f} s, {ours / theirs:.2f} times the old build's", flush=True)


def compare(ports: dict[str, int], folder: Path, builds: list[str]) -> None:
    with socket.create_connection(("127.0.0.1", ports["line"]), timeout=120) as conn:
        await_text(conn, b"login: ")
    contents = {
        "100 bytes": b"0123456789" * 10,
        "200 KB of bash": Path("/bin/bash").read_bytes()[:200_000],
        "200 KB of random bytes": random.Random(1).randbytes(200_000),
    }
    for link, port in ports.items():
        commands = [word for n in range(30) for word in ("--run", f"echo {n}")]
        report(f"{link}, 30 commands", port, builds, "--shell", *commands)
        for name, data in contents.items():
            (folder / "data").write_bytes(data)
            report(f"{link}, --put of {name}", port, builds, "--put", f"{folder}/data=put")
            report(f"{link}, --get of {name}", port, builds, "--get", f"put={folder}/back")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("kernel", type=Path)
    parser.add_argument("busybox", type=Path)
    parser.add_argument("--u-boot")
    parser.add_argument("--compare", nargs=2)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, theirs = socket.socketpair()
        telnetd = free_port()
        qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-m", "256", "-display", "none", "-monitor", "stdio",
             "-nic", f"user,model=virtio-net-pci,restrict=on,hostfwd=tcp:127.0.0.1:{telnetd}-:23",
             "-kernel", given.kernel, "-initrd", make_initramfs(folder, given.kernel, given.busybox),
             "-append", "console=ttyS0", *(["-bios", given.u_boot] if given.u_boot else []),
             "-chardev", f"socket,id=line,fd={theirs.fileno()}", "-serial", "chardev:line"],
            pass_fds=[theirs.fileno()], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
        monitor = qemu.stdin
        assert monitor
        signal.signal(signal.SIGUSR1, lambda *_: os.write(monitor.fileno(), b"system_reset\n"))
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        try:
            ports = {"line": Line(ours).port, "telnetd": telnetd}
            if given.compare:
                compare(ports, folder, given.compare)
            else:
                print(*ports.values(), flush=True)
                qemu.wait()
        finally:
            qemu.kill()


if __name__ == "__main__":
    main()
