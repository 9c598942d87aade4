# Publishes the image of the tools for amd64 and arm64, under every name by which a workflow may use this release:
# v1.2.3, v1.2, v1 and the commit. Make the package public once, in its settings, or other repositories cannot pull it.
# On Enterprise Server, set the repository variable IMAGE_REGISTRY to the host of its container registry.
name: Image
on:
  release:
    types: [published]
permissions:
  contents: read
  packages: write
env:
  TAG: ${{ github.event.release.tag_name }}
  REGISTRY: ${{ vars.IMAGE_REGISTRY || 'ghcr.io' }}
jobs:
  build:
    strategy:
      matrix:
        include:
          - { architecture: amd64, runner: ubuntu-24.04 }
          - { architecture: arm64, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Build
        env:
          ARCHITECTURE: ${{ matrix.architecture }}
          DAIKON_SHA256: ${{ vars.DAIKON_SHA256 }}
        run: |
          image="$REGISTRY/${GITHUB_REPOSITORY,,}:$TAG-$ARCHITECTURE"
          echo "IMAGE=$image" >>"$GITHUB_ENV"
          docker build --tag "$image" --load --build-arg DAIKON_SHA256 \
            --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" docker
      # A user's build may go on without Daikon; a published image may not.
      - name: Prove the examples in it
        run: |
          docker run --rm --network none "$IMAGE" test -f /opt/daikon/daikon.jar
          docker run --rm --network none --volume "$PWD:/src:ro" --workdir /src "$IMAGE" node dist/cli.js doctor
          docker run --rm --network none --volume "$PWD:/src:ro" --workdir /src "$IMAGE" node dist/cli.js verify examples
      - name: Push
        env:
          TOKEN: ${{ github.token }}
        run: |
          echo "$TOKEN" | docker login "$REGISTRY" --username "$GITHUB_ACTOR" --password-stdin
          docker push "$IMAGE"
  join:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - name: Give both one name
        env:
          TOKEN: ${{ github.token }}
          IS_PRERELEASE: ${{ github.event.release.prerelease }}
        run: |
          echo "$TOKEN" | docker login "$REGISTRY" --username "$GITHUB_ACTOR" --password-stdin
          image="$REGISTRY/${GITHUB_REPOSITORY,,}"
          tags=(--tag "$image:$TAG" --tag "$image:$GITHUB_SHA")
          if [[ $IS_PRERELEASE != true && $TAG =~ ^(v?[0-9]+)\.([0-9]+)(\.[0-9]+)?$ ]]; then
            tags+=(--tag "$image:${BASH_REMATCH[1]}" --tag "$image:${BASH_REMATCH[1]}.${BASH_REMATCH[2]}")
          fi
          docker buildx imagetools create "${tags[@]}" "$image:$TAG-amd64" "$image:$TAG-arm64"
