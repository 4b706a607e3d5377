format: 1
slug: prairie-farm
title: Farm automobile manual
insurer: Prairie Mutual
line: Farm automobile
jurisdiction: Saskatchewan
origin: A made-up manual for the tests.
synonyms:
- combine, harvester
editions:
- slug: '2025'
  title: 2025 edition
  status: published
  effective_date: '2025-01-01'
