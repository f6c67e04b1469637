appId: org.tcgp.desktop
productName: TCGP Desktop
files: [out/**, resources/**]
npmRebuild: false
publish: null
linux:
  target: dir
  category: Science
  executableName: tcgp-desktop
