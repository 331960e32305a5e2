- id: purview
  name: Purview
  description: Check the English of documents
  entry: purview check --force-exclude
  language: python
  types: [text]
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  require_serial: true
  minimum_pre_commit_version: "3.2.0"

- id: purview-commit-msg
  name: Purview (commit message)
  description: Check the English of the commit message
  entry: purview check --syntax commit
  language: python
  stages: [commit-msg]
  minimum_pre_commit_version: "3.2.0"
