# Read by package.sh, in the folder where it has laid out the files.
name: pdtdesk
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: hamradio
priority: optional
maintainer: ${MAINTAINER}
vendor: PDT Desk
license: Apache-2.0, with the works listed in THIRD-PARTY-LICENCES.txt
description: |
  radio workstation for ePDT and DMR networks
  PDT Desk decodes trunked ePDT and DMR channels from an RTL-SDR dongle or a
  recording, works a radio or a BeiDou terminal on a serial cable, and emulates
  a whole network for training. It is in Chinese and English, and needs no
  network or account.

contents:
  - {src: usr/bin/*, dst: /usr/bin/}
  - {src: usr/lib/pdtdesk, dst: /usr/lib/pdtdesk, type: tree}
  - {src: usr/share/applications/*, dst: /usr/share/applications/}
  - {src: usr/share/bash-completion/completions/*, dst: /usr/share/bash-completion/completions/}
  - {src: usr/share/doc/pdtdesk, dst: /usr/share/doc/pdtdesk, type: tree}
  - {src: usr/share/fish/vendor_completions.d/*, dst: /usr/share/fish/vendor_completions.d/}
  - {src: usr/share/icons/hicolor/scalable/apps/*, dst: /usr/share/icons/hicolor/scalable/apps/}
  - {src: usr/share/man/man1/*, dst: /usr/share/man/man1/}
  - {src: usr/lib/udev/rules.d/*, dst: /usr/lib/udev/rules.d/}
  - {src: usr/share/zsh/site-functions/*, dst: /usr/share/zsh/site-functions/, packager: rpm}
  - {src: usr/share/zsh/site-functions/*, dst: /usr/share/zsh/vendor-completions/, packager: deb}
  - {src: copyright, dst: /usr/share/doc/pdtdesk/copyright, packager: deb}
  - {src: changelog.gz, dst: /usr/share/doc/pdtdesk/changelog.gz, packager: deb}

# Users install with no network, and apt and dnf fetch what is recommended as well as what is needed.
# So both lists hold only what a desktop has already, and the rest is carried or merely suggested.
overrides:
  deb:
    depends:
      - libc6 (>= ${GLIBC})
      - libasound2 | libasound2t64
      - libgl1
      - libx11-6
    recommends: [libgl1-mesa-dri, libusb-1.0-0, libxcursor1, libxi6, libxrandr2]
    suggests: [libasound2-plugins | pipewire-alsa, rtl-sdr]
  rpm:
    depends:
      - libc.so.6(GLIBC_${GLIBC})(64bit)
      - libasound.so.2()(64bit)
      - libGL.so.1()(64bit)
      - libX11.so.6()(64bit)
    recommends: [libusb-1.0.so.0()(64bit)]
    suggests: [rtl-sdr]

rpm:
  # The default is the name of the machine that builds.
  buildhost: localhost
