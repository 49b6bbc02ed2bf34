# A .gitlab-ci.yml that releases on a tag, to the project's own registry (GitLab 16.3 or later).
# FPUB_IMAGE is an image built from fpub's Dockerfile.
stages: [build, release]

build:
  stage: build
  image: gcc:10-bullseye
  rules:
    - if: $CI_COMMIT_TAG
  script:
    - make VERSION="${CI_COMMIT_TAG#v}"
  artifacts:
    paths: ["lib*.so"]

release:
  stage: release
  image:
    name: $FPUB_IMAGE
    entrypoint: [""]
  rules:
    - if: $CI_COMMIT_TAG
  resource_group: release-$CI_COMMIT_TAG
  variables:
    FPUB_USERNAME: $CI_REGISTRY_USER
    FPUB_PASSWORD: $CI_REGISTRY_PASSWORD
  script:
    - fpub push --registry "$CI_REGISTRY_IMAGE"
  artifacts:
    paths: [index.yaml]
