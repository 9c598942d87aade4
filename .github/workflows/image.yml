# Publishes the image of the tools as REGISTRY/OWNER/REPOSITORY:TAG.
# Set the repository variable IMAGE_REGISTRY to the host of GitHub's container registry, which takes the workflow's token.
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
      REGISTRY: ${{ vars.IMAGE_REGISTRY }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Build
        env:
          DAIKON_SHA256: ${{ vars.DAIKON_SHA256 }}
        run: |
          image="${REGISTRY:?set the repository variable IMAGE_REGISTRY}/${GITHUB_REPOSITORY,,}:$TAG"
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
          echo "$TOKEN" | docker login "$REGISTRY" --username "$GITHUB_ACTOR" --password-stdin
          docker push "$IMAGE"
