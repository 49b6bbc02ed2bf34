name: fpub
description: Publishes Falco plugins and rules as OCI artifacts, and regenerates falcoctl's index.
branding:
  icon: upload-cloud
  color: blue

inputs:
  command:
    description: The fpub command to run.
    default: push
  args:
    description: Further arguments, one on each line, with no quoting.
  working-directory:
    description: The project's folder.
    default: .
  registry:
    description: HOST/PATH to publish below. The default is ghcr.io/OWNER/REPO.
  version:
    description: The version to push, promote or yank. For a push, the default is the git tag.
  username:
    description: The user for that registry. ghcr.io needs none.
  password:
    description: That user's password or token.
  token:
    description: The token for ghcr.io and for commit-index. One that you give wins over the job's and over checkout's.
    default: ${{ github.token }}
  dry-run:
    description: Plan the release, and write nothing.
    default: "false"
  index:
    description: The path of the index, or false to leave it alone. The default is index.yaml.
  commit-index:
    description: Commit the index and push it. Needs the permission to write contents.
    default: "false"
  index-branch:
    description: The branch for commit-index. The default is the repository's own.
  sign-key:
    description: A private key in PEM form, its path, or env://NAME. Its password is the variable COSIGN_PASSWORD.
  sign-keyless:
    description: Sign with cosign and the workflow's identity. Needs cosign 3 and the permission to write id-token.
    default: "false"
  public-key:
    description: The URL of sign-key's public half, for the index.
  download-url:
    description: The address of a mirror of this release's bundles. Their checksums are still the Action's own.

outputs:
  json:
    description: The command's result as JSON.
    value: ${{ steps.fpub.outputs.json }}
  reference:
    description: REGISTRY/REPOSITORY@DIGEST of the plugin, or else of the first artifact.
    value: ${{ steps.fpub.outputs.reference }}
  digest:
    description: Its digest.
    value: ${{ steps.fpub.outputs.digest }}
  version:
    description: Its version.
    value: ${{ steps.fpub.outputs.version }}
  tags:
    description: The tags that point at it, separated by commas.
    value: ${{ steps.fpub.outputs.tags }}
  builds:
    description: For the command list, a JSON list with a job for each plugin and platform.
    value: ${{ steps.fpub.outputs.builds }}

runs:
  using: composite
  steps:
    - id: fpub
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: '"$GITHUB_ACTION_PATH/scripts/action"'
      env:
        FPUB_INPUT_COMMAND: ${{ inputs.command }}
        FPUB_INPUT_ARGS: ${{ inputs.args }}
        FPUB_INPUT_REGISTRY: ${{ inputs.registry }}
        FPUB_INPUT_VERSION: ${{ inputs.version }}
        FPUB_INPUT_USERNAME: ${{ inputs.username }}
        FPUB_INPUT_PASSWORD: ${{ inputs.password }}
        FPUB_INPUT_TOKEN: ${{ inputs.token }}
        FPUB_DEFAULT_TOKEN: ${{ github.token }}
        FPUB_INPUT_DOWNLOAD_URL: ${{ inputs.download-url }}
        FPUB_INPUT_DRY_RUN: ${{ inputs.dry-run }}
        FPUB_INPUT_INDEX: ${{ inputs.index }}
        FPUB_INPUT_COMMIT_INDEX: ${{ inputs.commit-index }}
        FPUB_INPUT_INDEX_BRANCH: ${{ inputs.index-branch }}
        FPUB_INPUT_SIGN_KEY: ${{ inputs.sign-key }}
        FPUB_INPUT_SIGN_KEYLESS: ${{ inputs.sign-keyless }}
        FPUB_INPUT_PUBLIC_KEY: ${{ inputs.public-key }}
