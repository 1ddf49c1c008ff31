apiVersion: v2
name: regdata
description: Words, restrictions and industry relevance of the US Code of Federal Regulations
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.27.0-0'
