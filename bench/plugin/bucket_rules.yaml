- required_engine_version: 0.31.0

- rule: Private Key In Bucket
  desc: An object is named like a private key.
  condition: bucket.object endswith ".pem" or bucket.object endswith "id_rsa"
  output: A private key is in the bucket (object=%bucket.object)
  priority: WARNING
  source: bucket
  tags: [storage]
