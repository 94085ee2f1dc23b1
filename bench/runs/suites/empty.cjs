for (let i = 1; i <= 8; i++) test(`empty ${i}`, () => {})
