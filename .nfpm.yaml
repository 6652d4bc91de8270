# The .deb. .ci/release fills .dist/stage and sets the variables.
name: gotelnet
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: net
priority: optional
maintainer: gotelnet maintainers
description: |
  Telnet client that can tell the server where its user is
  It takes the flags and commands of classic telnet, and adds TLS, proxies,
  scripts, serial port control, character sets and file transfer.
provides: [telnet-client]
depends: [passwd]
suggests: [lrzsz, logrotate]
contents:
  - {src: .dist/stage/gotelnet, dst: /usr/bin/gotelnet}
  - {src: .dist/gotelnet.1.gz, dst: /usr/share/man/man1/gotelnet.1.gz}
  - {src: .dist/stage/completions/gotelnet.bash, dst: /usr/share/bash-completion/completions/gotelnet}
  - {src: .dist/stage/completions/gotelnet.zsh, dst: /usr/share/zsh/vendor-completions/_gotelnet}
  - {src: .dist/stage/completions/gotelnet.fish, dst: /usr/share/fish/vendor_completions.d/gotelnet.fish}
  - {src: .ci/deb/gotelnet-console@.service, dst: /lib/systemd/system/gotelnet-console@.service, file_info: {mode: 0644}}
  - {src: .ci/deb/consoles, dst: /etc/gotelnet/consoles, type: config|noreplace, file_info: {mode: 0640}}
  - {src: .ci/deb/logrotate, dst: /etc/logrotate.d/gotelnet, type: config|noreplace, file_info: {mode: 0644}}
  - {src: .ci/deb/copyright, dst: /usr/share/doc/gotelnet/copyright, file_info: {mode: 0644}}
  - {src: .dist/changelog.gz, dst: /usr/share/doc/gotelnet/changelog.gz, file_info: {mode: 0644}}
  - {src: .ci/deb/lintian, dst: /usr/share/lintian/overrides/gotelnet, file_info: {mode: 0644}}
  - {src: README.md, dst: /usr/share/doc/gotelnet/README.md}
  - {src: docs/*.md, dst: /usr/share/doc/gotelnet/docs/}
scripts:
  postinstall: .ci/deb/postinst
  preremove: .ci/deb/prerm
  postremove: .ci/deb/postrm
