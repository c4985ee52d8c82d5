import { expect, test } from 'vitest';
import { mistyped, outcomesOf } from '../../../../../test/support/damage.js';
import { BucketStore } from './bucket-store.js';
import { fileNameOf, isCheckpointFile } from './stores.js';

const BUCKET = { url: 'https://bucket.invalid', region: 'us-east-1', accessKeyId: 'a', secretAccessKey: 'b' };
const name = fileNameOf({ sequence_number: 7, id: '019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4' });

test('a listing that is damaged, and the same for every page, gives checkpoint files or fails, and ends', async () => {
  const page = `<ListBucketResult><IsTruncated>true</IsTruncated><Key>p/${name}</Key></ListBucketResult>`;
  const outcomes = await outcomesOf(mistyped(page, [...'<>/&.\0', '../', '<Key>']), 60, async (listing) => {
    let requests = 0;
    const store = new BucketStore(BUCKET, () => {
      if (++requests > 2) throw new Error('It goes round in circles');
      return Buffer.from(listing);
    });
    const names = [];
    try {
      for await (const found of store.list('p', '')) names.push(...found);
    } catch (error) {
      expect(error.message).toMatch(/does not go on after|must name the root of a bucket/);
      return 'failed';
    }
    expect(names.filter((each) => !isCheckpointFile(each))).toEqual([]);
    return 'listed';
  });
  expect(outcomes).toEqual(['failed', 'listed']);
});
