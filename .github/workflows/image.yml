# Publishes the image of the tools as ghcr.io/OWNER/REPOSITORY:TAG.
name: Image
on:
  release:
    types: [published]
permissions:
  contents: read
  packages: write
jobs:
  publish:
    runs-on: ubuntu-24.04
    env:
      TAG: ${{ github.event.release.tag_name }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Build
        env:
          DAIKON_SHA256: ${{ vars.DAIKON_SHA256 }}
        run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}:$TAG"
          echo "IMAGE=$image" >>"$GITHUB_ENV"
          docker build --tag "$image" --build-arg DAIKON_SHA256 \
            --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" docker
      # A user's build may go on without Daikon; a published image may not.
      - name: Prove the examples in it
        run: |
          docker run --rm --network none "$IMAGE" test -f /opt/daikon/daikon.jar
          docker run --rm --network none --volume "$PWD:/src:ro" --workdir /src "$IMAGE" node dist/cli.js verify examples
      - name: Push
        env:
          TOKEN: ${{ github.token }}
        run: |
          echo "$TOKEN" | docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin
          docker push "$IMAGE"
