format: 2
slug: harbour
title: Harbour
editions:
- slug: imported
  title: Imported
