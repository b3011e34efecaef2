name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: The tag names this version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm run pack
      - name: Compile
        run: |
          for target in x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu \
            x86_64-apple-darwin aarch64-apple-darwin x86_64-pc-windows-msvc; do
            npm run compile -- --target "$target"
            if [ -f dist/aver.exe ]; then mv dist/aver.exe "dist/aver-$target.exe"; else mv dist/aver "dist/aver-$target"; fi
          done
      - run: scripts/smoke.sh dist/aver-x86_64-unknown-linux-gnu
      - run: node_modules/.bin/deno publish
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes dist/aver-*
        env:
          GH_TOKEN: ${{ github.token }}
