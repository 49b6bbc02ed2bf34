name: fpub's build cache
description: Restores fpub's build, or makes and saves it. Only action.yml uses this.

inputs:
  script:
    description: The path of scripts/action.
  folder:
    description: Where the build is kept.
  key:
    description: The cache key, which follows the sources.

runs:
  using: composite
  steps:
    - id: restore
      uses: actions/cache/restore@v4
      with:
        path: ${{ inputs.folder }}
        key: ${{ inputs.key }}

    - if: steps.restore.outputs.cache-hit != 'true'
      shell: bash
      run: '"$SCRIPT" build'
      env:
        SCRIPT: ${{ inputs.script }}

    - if: steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ inputs.folder }}
        key: ${{ inputs.key }}
