appId: org.tcgp.desktop
productName: TCGP Desktop
artifactName: tcgp-desktop-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
files:
  - out/**
  - resources/**
  # Figures use two of the font's eight styles, and Piscina needs its native module only to lower a thread's priority.
  - '!node_modules/@expo-google-fonts/arimo/{*_Italic,500Medium,600SemiBold}/**'
  - '!node_modules/@napi-rs/**'
  - '!**/*.map'
extraResources:
  - { from: LICENSE, to: LICENSE.txt }
  - { from: out/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }
electronLanguages: [en-US, en]
npmRebuild: false
# There is no updater, so no update feed is written either.
publish: null

fileAssociations:
  - ext: tcgp
    name: TCGP project
    description: TCGP Desktop project
    mimeType: application/x-tcgp-project

# Piscina uses threads, not child processes, so it needs none of what is switched off.
# Cookie encryption stays off: there are no cookies, and on macOS it would ask for the keychain.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false

linux:
  target: [AppImage, deb]
  icon: resources/icon.svg
  category: Science
  executableName: tcgp-desktop
  syncDesktopName: true
  # scripts/linux-settings.mjs adds the maintainer, and takes the space out of the folder's name.
  desktop:
    entry: { Name: TCGP Desktop }
deb:
  # electron-builder's own list, which this replaces, lacks the last two. Newer systems give ALSA's library another name.
  depends:
    - libgtk-3-0
    - libnotify4
    - libnss3
    - libxss1
    - libxtst6
    - xdg-utils
    - libatspi2.0-0
    - libuuid1
    - libsecret-1-0
    - libgbm1
    - libasound2t64 | libasound2
appImage:
  # By default its menu entry would always switch Chromium's sandbox off.
  executableArgs: []

win:
  target: [nsis, portable]
nsis:
  artifactName: tcgp-desktop-${version}-setup.${ext}
  oneClick: false
  # The file association needs this. Without administrator rights there is the portable build.
  perMachine: true
  allowToChangeInstallationDirectory: true
  differentialPackage: false
portable:
  artifactName: tcgp-desktop-${version}-portable.${ext}
  # A new folder for each start, or a second start would empty the first one's. The manual says false for this, but
  # electron-builder 26 gives that a fixed folder too.
  unpackDirName: true

mac:
  target: [{ target: dmg, arch: [arm64, x64] }]
  category: public.app-category.education
  # The oldest that this Electron runs on.
  minimumSystemVersion: '13.0'
  # Signed ad hoc, which Apple silicon needs at the least. A certificate's name goes here.
  identity: '-'
dmg:
  writeUpdateInfo: false
