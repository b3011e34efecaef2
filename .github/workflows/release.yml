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
          # Its npm can publish with the workflow's own identity, and no token.
          node-version: 24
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
        env:
          # So that the published imports name their versions, which deno.json gives.
          DENO_NO_PACKAGE_JSON: 1
      - run: npm publish ./dist/aver-aver-*.tgz --access public
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes dist/aver-*
        env:
          GH_TOKEN: ${{ github.token }}
